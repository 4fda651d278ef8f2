package asm

// AssembleSmall is Assemble with limits that are soon reached.
func AssembleSmall(target Target, text string, options Options) ([]byte, error) {
	a := newAssembler(target, options)
	a.left = limits{work: 1 << 16, bytes: 1 << 20}
	return a.assemble("in.s", text)
}
