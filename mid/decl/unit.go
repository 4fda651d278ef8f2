package decl

// Unit is a translation unit.
type Unit struct {
	// File is the name of its source.
	File string
	// Statics are those at file scope.
	Statics []*Static
	// Types are worth describing even if no variable has them.
	Types []Type
}

// Static is a variable with static or thread storage.
type Static struct {
	Name string
	Position
	Type Type
	// External is set if other translation units can name it.
	External bool
	// IsDefinition is not set if the unit only uses it.
	IsDefinition bool
	// Constant, if not nil, is its value for all time: no code that can run names it.
	Constant []byte
}

// MaxConstant is the size of the largest Static whose value is worth describing if it has no address.
const MaxConstant = 1 << 12
