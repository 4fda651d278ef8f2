package driver

import (
	"strings"
	"testing"

	"minicc/mid/check"
	"minicc/mid/pipeline"
)

func TestABugIsOneShortMessage(t *testing.T) {
	t.Setenv("MINICC_TRACE", "")
	var none []int
	for _, c := range []struct {
		err    error
		status int
		want   string
	}{
		{Guard("gvn", "f", func() error { none[0]++; return nil }), 4, "minicc: internal error in pass 'gvn', in 'f': runtime error: index out of range"},
		{&pipeline.Error{Pass: "rassign", Proc: "g", Err: &check.Violation{Rule: "a rule", Message: "is broken"}}, 3, "minicc: check failed after pass 'rassign', in 'g': a rule"},
	} {
		var stderr strings.Builder
		status := Report(&stderr, c.err)
		got := stderr.String()
		if status != c.status || !strings.HasPrefix(got, c.want) || !strings.Contains(got, "report it") || strings.Count(got, "\n") != 3 {
			t.Errorf("status %d and\n%swant %d and three lines that start\n%s", status, got, c.status, c.want)
		}
	}
}
