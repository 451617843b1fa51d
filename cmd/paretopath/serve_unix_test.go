//go:build unix

package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/paretopath/paretopath/core/testenv"
)

// running is the command serve, on a free port of loopback.
type running struct {
	*exec.Cmd
	url   string
	token string
	log   stream
}

func serve(t testing.TB, args ...string) *running {
	t.Helper()
	s := &running{Cmd: exec.CommandContext(t.Context(), "paretopath", append(append([]string{"serve"}, args...), "--listen=127.0.0.1:0")...)}
	s.Dir = testenv.Root(t)
	s.Stderr = &s.log
	stdout, err := s.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := s.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Wait() })
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	if !regexp.MustCompile(`^http://127\.0\.0\.1:[1-9]\d*\n$`).MatchString(line) {
		t.Fatalf("the server printed %q\n%s", line, &s.log)
	}
	s.url = strings.TrimSpace(line)
	return s
}

// ask gives the status and the body of an answer, or 0 and the error. An empty body makes it a GET.
func (s *running) ask(ctx context.Context, path, body string) (int, string) {
	method := http.MethodPost
	if body == "" {
		method = http.MethodGet
	}
	request, err := http.NewRequestWithContext(ctx, method, s.url+path, strings.NewReader(body))
	if err != nil {
		return 0, err.Error()
	}
	request.Header.Set("Authorization", "Bearer "+s.token)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return 0, err.Error()
	}
	defer func() { _ = response.Body.Close() }()
	answer, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(answer)
}

func (s *running) want(t *testing.T, want int, body string, words ...string) {
	t.Helper()
	got, answer := s.ask(t.Context(), "/v1/solve", body)
	if got != want {
		t.Errorf("%s gives %d, want %d: %s", body, got, want, answer)
	}
	mustContain(t, answer, words...)
}

func (s *running) searching(ctx context.Context) bool {
	_, metrics := s.ask(ctx, "/metrics", "")
	return strings.Contains(metrics, "paretopath_searches_running 1")
}

func TestServerRefusesBadSettings(t *testing.T) {
	t.Setenv("PARETOPATH_TOKEN", "")
	empty := experiment(t, "\n")
	for args, words := range map[string]string{
		"":                           "NETWORK is missing",
		"absent.yaml":                "no such file",
		"tegp tegp":                  "two networks are named",
		"tegp --listen=8080":         "HOST:PORT",
		"tegp --listen=0.0.0.0:0":    "PARETOPATH_TOKEN",
		"tegp --token-file=" + empty: "holds no token",
		"tegp --time-limit=0":        "positive",
		"tegp --max-body=5":          "a number and a unit",
		"tegp --set=gap=1":           "no setting of a network",
		"tegp --tiles=here":          "map tiles",
	} {
		mustContain(t, paretopath(t, 2, strings.Fields("serve "+args)...), words)
	}
}

func TestServerStartsAPluginAgain(t *testing.T) {
	t.Setenv("PARETOPATH_TOKEN", "secret")
	s := serve(t, "tegp", "--set=network.width=3", "--set=network.height=3", "--plugin=moody", "--plugin=fickle", "--plugin=filed")
	s.want(t, 401, "{}")
	s.token = "secret"
	for range 2 {
		s.want(t, 500, `{"criteria": "moody:time:mood=dies,c1"}`, "exit status 7")
		s.want(t, 200, `{"criteria": "moody:time,c1"}`, `"complete"`)
		s.want(t, 500, `{"strategy": "fickle", "strategy_options": {"then": "dies"}}`, "exit status 7", `"result":{`, `"values"`)
		s.want(t, 200, `{"strategy": "fickle"}`, `"vouched_by": "fickle 0.0.1"`)
	}
	s.want(t, 422, `{"criteria": "filed:time:rates=README.md,c1"}`, "file")
}

// endlessQuery finds paths at once on the grid of endless, and never ends.
const endlessQuery = `{"strategy": "enumerate", "criteria": "c1,c2"}`

func TestServerEndsInGoodOrder(t *testing.T) {
	s := serve(t, append([]string{"tegp", "--grace=1s"}, endless[:3]...)...)
	answered := make(chan struct{})
	go func() {
		defer close(answered)
		s.want(t, 200, endlessQuery, `"stopped_by": "interrupt"`, `"values"`)
	}()
	await(t, "the search", func() bool { return s.searching(t.Context()) })
	if err := s.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	<-answered
	if got := status(s.Wait()); got != 0 {
		t.Errorf("exit status %d\n%s", got, &s.log)
	}
	mustContain(t, s.log.String(), "path=/v1/solve", "status=200")
}
