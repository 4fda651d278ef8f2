package cmdline

import (
	"strconv"
	"strings"

	"minicc/frontend/ctype"
	"minicc/ilgen"
)

// dialectFlag reads -fNAME=VALUE or -fno-NAME if it changes the rules of C, and reports whether it does.
func (p *parser) dialectFlag(flag, name, value string, on bool) bool {
	switch name {
	case "wrapv":
		p.Lower.Wrapv, p.CPP.Trapv = on, p.CPP.Trapv && !on
	case "trapv":
		p.CPP.Trapv, p.Lower.Wrapv = on, p.Lower.Wrapv && !on
	case "ms-extensions":
		p.CPP.MSExtensions = on
	case "wrapv-pointer":
		p.Lower.WrapvPointer = on
	case "strict-overflow":
		p.Lower.Wrapv, p.Lower.WrapvPointer = !on, !on
	case "delete-null-pointer-checks":
		p.Lower.SymbolsMayBeNull = !on
	case "strict-aliasing":
		p.Lower.NoStrictAliasing = !on
	case "signed-char", "unsigned-char":
		if p.charKind = ctype.CharU; on == (name == "signed-char") {
			p.charKind = ctype.CharS
		}
	case "signed-bitfields", "unsigned-bitfields":
		p.CPP.UnsignedBitFields = on == (name == "unsigned-bitfields")
	case "short-enums":
		p.CPP.ShortEnums = on
	case "lax-vector-conversions":
		p.CPP.LaxVectorConversions = on
	case "short-wchar":
		p.shortWideChar = on
	case "pack-struct":
		p.packStruct(flag, value, on)
	case "builtin":
		p.Lower.NoBuiltin = !on
	case "freestanding", "hosted":
		p.CPP.Freestanding = on == (name == "freestanding")
		p.Lower.NoBuiltin = p.CPP.Freestanding
	case "gnu89-inline":
		p.CPP.GNU89Inline = on
	case "asm":
		p.CPP.AsmKeywords = &on
	default:
		return false
	}
	return true
}

func (p *parser) packStruct(flag, alignment string, on bool) {
	if !strings.Contains(flag, "=") {
		p.CPP.PackStructs = on
		return
	}
	p.checkValue(flag, alignment, "1", "2", "4", "8", "16")
	p.CPP.DefaultPack, _ = strconv.Atoi(alignment)
}

// floatFlag is dialectFlag for the rules of floating point.
func (p *parser) floatFlag(flag, name, value string, on bool) bool {
	switch name {
	case "math-errno":
		if p.Lower.MathErrno = ilgen.MathErrnoOff; on {
			p.Lower.MathErrno = ilgen.MathErrnoOn
		}
	case "trapping-math":
		p.CPP.TrappingMath = on
	case "rounding-math":
		p.CPP.RoundingMath = on
	case "signaling-nans":
		p.CPP.SignallingNaNs = on
	case "single-precision-constant":
		p.CPP.SinglePrecisionConstants = on
	case "finite-math-only":
		p.CPP.FiniteMathOnly = on
	case "fast-math":
		p.setFastMath(on)
	case "fp-contract":
		p.checkValue(flag, value, "off", "on", "fast")
		p.FuseMultiplyAdd = value == "fast"
	default:
		return false
	}
	return true
}

// setFastMath obeys the parts of -ffast-math that a program can test for. The rest are permissions, which go unused.
func (p *parser) setFastMath(on bool) {
	p.CPP.FastMath, p.CPP.FiniteMathOnly, p.Lower.MathErrno = on, on, ilgen.MathErrnoIfNamed
	if on {
		p.CPP.TrappingMath, p.CPP.RoundingMath, p.CPP.SignallingNaNs = false, false, false
		p.Lower.MathErrno = ilgen.MathErrnoOff
	}
}
