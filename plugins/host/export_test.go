package host

import "time"

var Refused, Locate = refused, locate

func (p *Plugin) Timeout() time.Duration { return p.timeout }

func (p *Plugin) PID() int { return p.process.command.Process.Pid }

func (p *Plugin) SocketDir() string { return p.process.socketDir }
