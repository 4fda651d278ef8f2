package output

import (
	"os"
	"os/signal"
	"syscall"
	"time"
)

// postponeInterrupts holds back the signals that ask the process to end, until
// the function that it returns is called. That then obeys one that came.
func postponeInterrupts() (resume func()) {
	received := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) {
			signal.Notify(received, s)
		}
	}
	return func() {
		signal.Stop(received)
		select {
		case s := <-received:
			// Die of the signal, so that make and the shell know why.
			if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
				time.Sleep(time.Second)
			}
			os.Exit(1)
		default:
		}
	}
}
