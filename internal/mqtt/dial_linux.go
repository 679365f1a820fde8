package mqtt

import (
	"net"

	"golang.org/x/sys/unix"
)

// acknowledgeNow is only for speed, so its errors do not matter.
func acknowledgeNow(conn *net.TCPConn) {
	if raw, err := conn.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { _ = unix.SetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_QUICKACK, 1) })
	}
}
