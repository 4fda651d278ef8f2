// Generate writes the Go for the rules in the current directory:
//
//	generate [-data] OUTPUT PATTERN...
//
// With -data it writes them as data, for a checker.
package main

import (
	"fmt"
	"os"

	"minicc/mid/rule"
)

func main() {
	args, generate := os.Args[1:], rule.Generate
	if len(args) > 0 && args[0] == "-data" {
		args, generate = args[1:], rule.Tabulate
	}
	if len(args) < 2 {
		fmt.Fprintln(os.Stderr, "usage: generate [-data] OUTPUT PATTERN...")
		os.Exit(1)
	}
	src, err := generate(".", args[1:]...)
	if err == nil {
		err = os.WriteFile(args[0], src, 0o666)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
