// Package assembler tests the built-in assembler as a whole: against GNU as, on the texts in
// testdata and on gcc's output; and against the encoder, on minicc's own output.
package assembler
