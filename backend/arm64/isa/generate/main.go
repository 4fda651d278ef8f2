// Generate writes opcodes.go, the compiler's part of the table of instructions, in the current folder.
package main

import (
	"log"
	"os"

	"minicc/backend/arm64/isa"
)

func main() {
	source, err := isa.EncoderSource()
	if err == nil {
		err = os.WriteFile("opcodes.go", source, 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}
