// Generate writes the Go for the rules in the current directory:
//
//	generate OUTPUT PATTERN...
package main

import (
	"fmt"
	"os"

	"minicc/mid/rule"
)

func main() {
	if len(os.Args) < 3 {
		fmt.Fprintln(os.Stderr, "usage: generate OUTPUT PATTERN...")
		os.Exit(1)
	}
	src, err := rule.Generate(".", os.Args[2:]...)
	if err == nil {
		err = os.WriteFile(os.Args[1], src, 0o666)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
