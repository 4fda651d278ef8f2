// Minicc is an optimising C compiler for Linux on amd64 and arm64.
//
// It takes gcc's command line, and has subcommands besides. "minicc --help"
// lists them, and docs/command-line.md is the reference.
package main

import (
	"os"

	"minicc/cmd/minicc/internal/certify"
	"minicc/cmd/minicc/internal/compare"
	"minicc/cmd/minicc/internal/driver"
	"minicc/cmd/minicc/internal/explain"
	"minicc/cmd/minicc/internal/iltool"
	"minicc/cmd/minicc/internal/runner"
	"minicc/mid/pipeline"
)

func main() {
	tuneHeap(os.Args[1:])
	pipeline.GrowStack()
	run, args := driver.Main, os.Args[1:]
	if len(args) > 0 {
		switch args[0] {
		case "certify":
			run, args = certify.Main, args[1:]
		case "compare":
			run, args = compare.Main, args[1:]
		case "il":
			run, args = iltool.Main, args[1:]
		case "explain":
			run, args = explain.Main, args[1:]
		case "run":
			run, args = runner.Main, args[1:]
		}
	}
	os.Exit(run(args, os.Stdin, os.Stdout, os.Stderr))
}
