package il

// FileScopeAssembly is text for the assembler that stands before all of a module's code. It may
// define what the module only declares. Each of the module's symbols that it names is Used.
type FileScopeAssembly struct {
	Text string
	Pos  Pos
}
