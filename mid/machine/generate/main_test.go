package main

import (
	"path/filepath"
	"testing"

	"minicc/tests/toolchain"
)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	sources, _ := filepath.Glob("../../../backend/*/" + source)
	if len(sources) == 0 {
		t.Fatal("no target has meanings")
	}
	for _, path := range sources {
		dir := filepath.Dir(path)
		if want, err := generate(dir); err != nil || toolchain.Read(t, filepath.Join(dir, output)) != string(want) {
			t.Errorf("%s is stale (%v): run go generate in %s", output, err, dir)
		}
	}
}
