package sema

import (
	"errors"
	"fmt"
	"strings"

	"minicc/frontend/diag"
	"minicc/frontend/target"
)

// features returns those of the processor that the function being checked may use.
func (c *checker) features() target.Features {
	if c.fn.global == nil {
		return c.Target.Features
	}
	return c.fn.Features
}

// retarget gives the function g the features that are in force at its declaration d, changed by the attribute target.
// As in gcc, a later declaration keeps them unless it has such an attribute too.
func (c *checker) retarget(g *global, d *declared, inForce target.Features) {
	if in := d.attrs.intrinsic; in != nil {
		g.intrinsic, g.features, g.isRetargeted = in, in.needs, true
		return
	}
	if d.attrs.target == "" && g.isRetargeted {
		g.features |= inForce &^ c.Target.Features
		return
	}
	features, err := c.Target.Retarget(inForce, d.attrs.target)
	if errors.Is(err, target.ErrUnknownFeature) {
		c.log.Warnf(d.pos, "attributes", "attribute 'target': %v", err)
	} else if err != nil {
		c.log.Errorf(d.pos, "attribute 'target': %v", err)
	}
	g.features, g.isRetargeted = features, d.attrs.target != "" || features != c.Target.Features
}

// requireFeatures refuses the use of something in a function that lacks the features for it, if that function is needed.
func (c *checker) requireFeatures(pos diag.Pos, what string, needed target.Features) {
	owner, missing := c.fn.global, needed&^c.features()
	if owner == nil || missing == 0 || c.isUnevaluated {
		return
	}
	name := strings.ReplaceAll(c.Target.FeatureNames(c.Target.Leading(missing)), " ", ",")
	message := fmt.Sprintf("%s needs the processor feature '%s', which '%s' is not compiled for; give a flag or the attribute 'target'", what, name, owner.identifier)
	owner.refusals = append(owner.refusals, refusal{pos, message})
}
