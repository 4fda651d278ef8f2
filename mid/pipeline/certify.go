package pipeline

import (
	"minicc/mid/check/certificate"
	"minicc/mid/il"
)

// collectSteps has u keep the steps that are made on its procedures, each under the pass that is running, until stop is called.
func (u *Unit) collectSteps(pass func() string) (stop func()) {
	procs := []*il.Proc{u.Proc}
	if u.Proc == nil {
		procs = u.Module.Procs()
	}
	direct := func(to func(step []byte)) {
		for _, p := range procs {
			p.Checks.Certify = to
		}
	}
	direct(func(step []byte) { u.steps = certificate.Append(u.steps, pass(), step) })
	return func() { direct(nil) }
}

// certify hands on the steps of some units.
func (r *runner) certify(units ...[]byte) {
	for _, steps := range units {
		if len(steps) > 0 {
			r.Certified(steps)
		}
	}
}
