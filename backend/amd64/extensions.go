package amd64

import (
	"minicc/backend"
	"minicc/mid/il"
)

// V3 holds the extensions of x86-64-v3 that the back end uses.
const V3 il.Extensions = "ssse3 sse4.1 sse4.2 popcnt avx avx2 fma bmi bmi2 lzcnt movbe"

// extensionSet says which optional instructions there are. With avx, every SSE instruction has the VEX form.
type extensionSet struct {
	ssse3, sse41, sse42, avx, avx2, fma bool
	popcnt, lzcnt, bmi, bmi2, movbe     bool
}

func extensionsIn(e il.Extensions) extensionSet {
	return extensionSet{
		ssse3: e.Has("ssse3"), sse41: e.Has("sse4.1"), sse42: e.Has("sse4.2"), avx: e.Has("avx"), avx2: e.Has("avx2"), fma: e.Has("fma"),
		popcnt: e.Has("popcnt"), lzcnt: e.Has("lzcnt"), bmi: e.Has("bmi"), bmi2: e.Has("bmi2"), movbe: e.Has("movbe"),
	}
}

func (t *target) For(e il.Extensions) backend.Target { return t.with(e) }

func (t *target) with(e il.Extensions) *target {
	if e == "" || e == t.Extensions {
		return t
	}
	variant, ok := t.variants.Load(e)
	if !ok {
		variant, _ = t.variants.LoadOrStore(e, newTarget(t.Extensions.With(e)))
	}
	return variant.(*target)
}
