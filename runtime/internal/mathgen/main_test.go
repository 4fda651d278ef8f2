package main

import (
	"io/fs"
	"testing"

	"minicc/runtime"
)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	for path, want := range outputs() {
		if got, err := fs.ReadFile(runtime.Files(), path); err != nil || string(got) != want {
			t.Errorf("%s is not what mathgen writes (error: %v); run go generate ./runtime", path, err)
		}
	}
}
