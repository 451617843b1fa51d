package report

import (
	"bufio"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/pipelines/internal/figure"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

//go:embed assets
var assets embed.FS

// writePage fills in page.html. Users' text is escaped or packed, and the page's policy lets no
// other script run and nothing be fetched.
func writePage(w io.Writer, title, fallback string, parts []part) error {
	frame, style, script := joined("page.html"), joined("*.css"), `"use strict";`+"\n"+joined("*.js")
	policy := fmt.Sprintf("default-src 'none'; img-src data:; style-src %s; script-src %s", digest(style), digest(script))
	if fallback == "" {
		fallback = "<p>This report needs JavaScript. Save the file, and open it in a web browser.</p>"
	}
	fill := strings.NewReplacer("{{title}}", html.EscapeString(title), "{{policy}}", policy, "{{style}}", style, "{{script}}", script, "{{fallback}}", fallback)
	before, after, _ := strings.Cut(frame, "{{parts}}")

	out := bufio.NewWriter(w) // it keeps the first error for Flush
	fmt.Fprint(out, fill.Replace(before))
	for _, p := range parts {
		fmt.Fprintf(out, "<script type=\"text/plain\" id=\"part-%s\">%s</script>\n", html.EscapeString(p.name), base64.StdEncoding.EncodeToString(p.gzipped))
	}
	fmt.Fprint(out, fill.Replace(after))
	return out.Flush()
}

// joined gives the assets that match a pattern, in the order of their names. Its lines end as a
// browser's parser makes them, or a checkout with CRLF would break the policy's hashes.
func joined(pattern string) string {
	var all strings.Builder
	names, _ := fs.Glob(assets, "assets/"+pattern) // embedded files are always readable
	for _, name := range names {
		content, _ := assets.ReadFile(name)
		all.Write(content)
	}
	return strings.ReplaceAll(all.String(), "\r\n", "\n")
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// withoutScript gives the figure and the values, for the preview in a mail program.
func withoutScript(result *record.Result) (string, error) {
	var out strings.Builder
	element := func(tag, text string) { fmt.Fprintf(&out, "<%s>%s</%[1]s>", tag, html.EscapeString(text)) }
	element("h1", result.Query.From+" → "+result.Query.To)
	element("p", strings.TrimSpace(figure.Caveat(result)+" "+withoutFolders(result.Reason)))
	for _, warning := range result.Warnings {
		element("p", "Warning: "+withoutFolders(warning))
	}
	element("p", "For the map and the details, open this file in a web browser that runs JavaScript.")
	if len(result.Points) == 0 {
		return out.String(), nil
	}
	if err := figure.Write(&out, figure.SVG, result); err != nil {
		return "", err
	}
	out.WriteString("<table><tr><th>Path</th>")
	for c := range result.Criteria {
		element("th", figure.Title(result, c))
	}
	for i, point := range slices.Concat(result.Points, result.BeatenBy) {
		fmt.Fprintf(&out, "\n<tr><td>%d</td>", i+1)
		for _, value := range point.Values {
			element("td", fmt.Sprintf("%.10g", value))
		}
	}
	out.WriteString("</table>")
	return out.String(), nil
}
