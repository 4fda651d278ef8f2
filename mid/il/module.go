package il

import (
	"sync/atomic"

	"minicc/mid/decl"
)

// Module is a translation unit, or a whole program.
type Module struct {
	// Target names the machine whose layouts the code assumes: "amd64",
	// "arm64", or "" for IL that assumes none.
	Target  string
	Symbols []*Symbol
	// Files are the source files that a Pos refers to.
	Files []string
	// Constructors run before main, and Destructors after it.
	Constructors, Destructors []Hook
	Assembly                  []FileScopeAssembly
	// Units and Statics are for a debugger. They have no meaning, and no text.
	Units   []*decl.Unit
	Statics []Static
}

// Static gives a variable of the source its symbol, which may since have left the module.
type Static struct {
	Decl *decl.Static
	Sym  *Symbol
}

// Hook is a procedure that the runtime calls. Lower priorities construct first.
type Hook struct {
	Sym      *Symbol
	Priority int
}

// DefaultPriority is that of a Hook that names none.
const DefaultPriority = 65535

// Symbol names a procedure or an object. At most one of Proc, Data and AliasOf
// is set; with none, the symbol is defined elsewhere.
type Symbol struct {
	// Name is unique within the module.
	Name    string
	Linkage Linkage
	Traits  Traits
	// Section is the name of an explicit output section, or empty.
	Section string
	// Align is the least alignment that the source asked for a procedure, or zero.
	Align int64
	// Extensions are those that Proc is compiled for.
	Extensions Extensions
	Proc       *Proc
	Data       *Data
	AliasOf    *Symbol
	// Asm is set only in a symbol that [NewCode] has made.
	Asm *Assembly
}

// Linkage says who else can name a symbol.
type Linkage uint8

// The linkages.
const (
	Global Linkage = iota
	Local          // only this module
	Weak           // another definition takes precedence; with none at all, the address is zero
)

// Traits are facts about a symbol.
type Traits uint32

// The traits. Those from NoReturn on are about procedures.
const (
	Hidden      Traits = 1 << iota // not visible outside the executable or shared library
	Preemptible                    // the dynamic linker may choose another definition
	ThreadLocal                    // reached only through ThreadAddr
	Used                           // kept, and assumed to be used in unknown ways
	Tentative                      // a definition that yields to any but a weak one, and grows to the largest of its kind
	Protected                      // visible outside the shared library, whose own uses stay with this definition
	Internal                       // Hidden as well, and not even its address leaves the executable or shared library
	StaticTLS                      // a ThreadLocal symbol at one distance from every thread's pointer, even in a shared library
	PerFrame                       // see [Symbol.Personality]

	NoReturn
	ReturnsTwice // like setjmp
	NoMemory     // a call neither reads nor writes memory, and returns
	NoWrites     // a call writes no memory, and returns
	Allocates    // the result is null, or the address of a new object
	Leaf         // a call runs none of this module's procedures
	Cold
	NoInline
	InlineHint
	AlwaysInline
	InlineOnly // the body serves only for inlining; the definition is elsewhere
	Library    // the function of that name in the C library
	Indirect   // an alias that stands for what its procedure returns, when the program is loaded
	Canary     // the stack protector covers it, whatever its slots hold
	NoCanary   // the stack protector leaves it out
)

// promises are the traits that tell what a call does.
const promises = NoReturn | NoMemory | NoWrites | Allocates | Leaf | Library

// Is reports whether the symbol has any of the traits.
func (s *Symbol) Is(traits Traits) bool { return s.Traits&traits != 0 }

// IsDefined reports whether this module gives the symbol an address.
func (s *Symbol) IsDefined() bool {
	return s.Proc != nil && !s.Is(InlineOnly) || s.Data != nil || s.AliasOf != nil
}

// IsFinal reports whether the body or contents here are what the running program has.
func (s *Symbol) IsFinal() bool {
	return (s.Proc != nil || s.Data != nil) && s.Linkage != Weak && !s.Is(Preemptible|Tentative)
}

// Personality returns the procedure that an unwinder calls for each frame that has its own
// copy of s, which is PerFrame. Such a symbol is two words of data. The second holds that
// procedure's address. The first is an ordinary variable to every pass, but the back end keeps
// it in the frame of each procedure that mentions it, where it starts as zero. So a procedure
// must leave it as it found it, and its callees must not depend on what that is.
func (s *Symbol) Personality() *Symbol {
	if s.Data == nil || len(s.Data.Relocs) != 1 || s.Data.Relocs[0].Sym.Proc == nil {
		return nil
	}
	return s.Data.Relocs[0].Sym
}

// Data is the initial contents of an object.
type Data struct {
	Size, Align int64
	// Bytes may be shorter than Size. The rest is zero.
	Bytes []byte
	// Relocs are in ascending order. The bytes beneath them are zero.
	Relocs   []Reloc
	ReadOnly bool
	// Stale tells a debugger that a store to it has been removed or delayed. It has no meaning,
	// and no text. The passes on different procedures may set it at once.
	Stale atomic.Bool
}

// Reloc is an eight-byte address within Data.
type Reloc struct {
	Offset int64
	Sym    *Symbol
	Addend int64
}

// NewSymbol adds a symbol without a definition.
func (m *Module) NewSymbol(name string, linkage Linkage) *Symbol {
	s := &Symbol{Name: name, Linkage: linkage}
	m.Symbols = append(m.Symbols, s)
	return s
}

// Lookup returns the symbol with the given name, or nil. It takes linear time.
func (m *Module) Lookup(name string) *Symbol {
	for _, s := range m.Symbols {
		if s.Name == name {
			return s
		}
	}
	return nil
}

// Procs returns the procedures that have a body, in order.
func (m *Module) Procs() []*Proc {
	var procs []*Proc
	for _, s := range m.Symbols {
		if s.Proc != nil {
			procs = append(procs, s.Proc)
		}
	}
	return procs
}

// Callee returns the symbol that the Call l names, or nil if the call is indirect.
func (p *Proc) Callee(l *Let) *Symbol {
	if info := &p.Values[l.Args[0]]; info.Kind == SymAddr && info.Bits == 0 {
		return info.Sym
	}
	return nil
}

// ReturnsTwice reports whether l, a call or the machine's form of one, is of a
// procedure like setjmp. Control can then come back to it from any later call.
func (p *Proc) ReturnsTwice(l *Let) bool {
	isCall := l.Op == Call || p.Info(l.Op).Is(Leaves)
	return isCall && len(l.Args) > 0 && p.Callee(l) != nil && p.Callee(l).Is(ReturnsTwice)
}

// CallsReturnsTwice reports whether p may have a call that returns twice.
func (p *Proc) CallsReturnsTwice() bool {
	for i := range p.Values {
		if sym := p.Values[i].Sym; sym != nil && sym.Is(ReturnsTwice) {
			return true
		}
	}
	return false
}
