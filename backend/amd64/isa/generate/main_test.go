package main

import (
	"bytes"
	"os"
	"testing"
)

func TestEncodingsAreCurrent(t *testing.T) {
	t.Chdir("../..")
	list, err := os.ReadFile(source)
	if err != nil {
		t.Fatal(err)
	}
	want, err := generate(string(list))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile(output); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%s is stale (%v): run go generate ./backend/amd64", output, err)
	}
}

func TestUnknownFormIsReported(t *testing.T) {
	const want = "encodings.list:2: the table has no lea Gv,Ev"
	if _, err := generate("ret\nwrong: Gv,Ev lea+\n"); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
