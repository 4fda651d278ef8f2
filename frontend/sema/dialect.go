package sema

import (
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/diag"
	"minicc/frontend/syntax"
)

// A dialect holds the options of the attribute or pragma optimize that change more than speed.
type dialect uint16

const (
	noStrictAliasing dialect = 1 << iota
	wrapv
	strictFloat
	noContraction
	unoptimised
	packStructs
	shortEnums
	trapv
	noTrapv
)

// dialectOf reads a list of options. It reports those that are not supported, unless pos is zero.
func (c *checker) dialectOf(pos diag.Pos, options string) (d dialect) {
	for option := range strings.FieldsFuncSeq(options, func(r rune) bool { return r == ',' || r == ' ' }) {
		switch strings.TrimPrefix(option, "-f") {
		case "no-strict-aliasing":
			d |= noStrictAliasing
		case "wrapv":
			d = d&^trapv | wrapv | noTrapv
		case "wrapv-pointer", "no-strict-overflow":
			d |= wrapv
		case "trapv":
			d = d&^noTrapv | trapv
		case "no-trapv":
			d = d&^trapv | noTrapv
		case "trapping-math", "rounding-math", "signaling-nans":
			d |= strictFloat
		case "fp-contract=off", "fp-contract=on":
			d |= noContraction
		case "O0", "-O0", "0": // which programs ask for when they break the rules
			d |= unoptimised | noStrictAliasing | wrapv | noContraction
		case "pack-struct":
			d |= packStructs
		case "short-enums":
			d |= shortEnums
		case "short-wchar", "single-precision-constant", "non-call-exceptions":
			if pos != 0 {
				c.log.Errorf(pos, "the option \"%s\" of 'optimize' is not supported", option)
			}
		}
	}
	return d
}

// dialectAt returns what holds for a type that is defined at t.
func (c *checker) dialectAt(t cc.Token) dialect {
	d := c.dialectOf(0, c.source.Optimize(t))
	if c.fn.global != nil {
		d |= c.fn.global.dialect
	}
	if c.PackStructs {
		d |= packStructs
	}
	if c.ShortEnums {
		d |= shortEnums
	}
	return d
}

// isStrict decides [tree.Function.StrictFloat], which also serves to keep operations from being fused.
func (c *checker) isStrict(d dialect, body *cc.CompoundStatement) bool {
	pragmas := c.source.FloatPragmas(body)
	return c.StrictFloat || d&strictFloat != 0 || pragmas&syntax.AccessesEnvironment != 0 ||
		c.Contracts && (d&noContraction != 0 || pragmas&syntax.ForbidsContraction != 0)
}
