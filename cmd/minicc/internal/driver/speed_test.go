package driver

import (
	"os"
	"path/filepath"
	"testing"

	"minicc/runtime"
)

// BenchmarkKernels takes each benchmark kernel from source to executable. It is for -cpuprofile and -memprofile.
func BenchmarkKernels(b *testing.B) {
	kernels, _ := filepath.Glob("../../../../tests/bench/*.c")
	b.Setenv("MINICC_CACHE", b.TempDir())
	compile := func(path string) {
		if Main([]string{path, "-o", os.DevNull}, nil, os.Stdout, os.Stderr) != 0 {
			b.FailNow()
		}
	}
	compile(kernels[0]) // fills the cache
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		compile(kernels[i%len(kernels)])
	}
}

// BenchmarkRuntime is the work of a first compile on an empty cache.
func BenchmarkRuntime(b *testing.B) {
	j, _ := runtimeJob("amd64", runtime.Variant{}, runtime.Core)
	b.ReportAllocs()
	for b.Loop() {
		if _, err := j.compileRuntime(runtime.Core); err != nil {
			b.Fatal(err)
		}
	}
}
