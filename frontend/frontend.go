// Package frontend turns C source text into a checked, typed tree.
//
//	text --cpp--> tokens --syntax--> syntax tree --sema--> tree.Unit
//
// Package warn looks on as sema works. Package diag carries positions and messages through all three steps, and
// packages ctype and target describe types and machines.
package frontend

import (
	"minicc/frontend/diag"
	"minicc/frontend/intrinsic"
	"minicc/frontend/sema"
	"minicc/frontend/syntax"
	"minicc/frontend/tree"
)

// Compile preprocesses, parses and checks one translation unit. Errors and
// warnings go to log, which also gives meaning to the positions in the tree.
// After an error the result is nil.
func Compile(cfg syntax.Config, src syntax.Source, log *diag.Log) *tree.Unit {
	parsed := syntax.Parse(WithFeatures(cfg), src, log)
	if parsed == nil {
		return nil
	}
	var described string
	if cfg.Describe {
		described = src.Name
	}
	return sema.Check(parsed, sema.Options{
		Target:                   cfg.Target,
		GNU89Inline:              cfg.GNU89Inline,
		Freestanding:             cfg.Freestanding,
		StrictFloat:              cfg.TrappingMath || cfg.RoundingMath || cfg.SignallingNaNs || parsed.NamesFloatEnvironment && !cfg.IsRuntime,
		Contracts:                cfg.Contracts,
		SinglePrecisionConstants: cfg.SinglePrecisionConstants,
		ShortEnums:               cfg.ShortEnums,
		LaxVectorConversions:     cfg.LaxVectorConversions,
		UnsignedBitFields:        cfg.UnsignedBitFields,
		MSExtensions:             cfg.MSExtensions,
		Level:                    cfg.Level,
		Wrapv:                    cfg.Wrapv,
		Trapv:                    cfg.Trapv,
		Prefills:                 cfg.Prefills,
		LandingPads:              cfg.LandingPads,
		GuardedReturns:           cfg.GuardedReturns,
		PackStructs:              cfg.PackStructs,
		DefaultPack:              cfg.DefaultPack,
		KeepUndefined:            cfg.KeepUndefined,
		KeepInlineFunctions:      cfg.KeepInlineFunctions,
		KeepStaticFunctions:      cfg.KeepStaticFunctions,
		KeepStaticObjects:        cfg.KeepStaticObjects,
		Describe:                 described,
	}, log)
}

// WithFeatures returns cfg with the checker's answers to __has_builtin and __has_attribute.
func WithFeatures(cfg syntax.Config) syntax.Config {
	cfg.HasAttribute = sema.HasAttribute
	cfg.HasBuiltin = func(name string) bool {
		if cfg.Target.MayHaveBuiltin(name) {
			return intrinsic.TakesString(name) || intrinsic.Open(cfg.Target.Builtins).Lookup(name) != nil
		}
		return sema.HasBuiltin(name)
	}
	return cfg
}
