// Package libc is what minicc knows about the functions of the C library: their
// types, and what a call of each may do.
//
// The names are reserved (C11 7.1.3), but programs use them for functions of their
// own all the same. So what is said here holds only of a function that is declared
// with the type given here, and that the program does not define.
package libc

import (
	"strings"
	"sync"
)

// Function describes a function of the library.
type Function struct {
	// Type has a letter for the result and then one for each parameter:
	//
	//	v void    i int      l long    q long long    z size_t    a va_list    . more
	//	b _Bool   u wint_t   w unsigned long long     f float    d double    L long double
	//	p void *  c const void *       s char *       k const char *
	//	* a pointer to a type of the library's, such as FILE; void * will do to call it
	//	F the floating type that the Suffix gives, and C its complex type
	//	I a pointer to int, and P a pointer to F
	//
	// It is empty for a function that is listed only for its Role.
	Type string
	// Suffix is the f or l that ends the name of a mathematical function, or zero.
	Suffix byte
	Effect Effect
	Role   Role
}

// Effect says what a call may do.
type Effect uint8

// The effects.
const (
	Anything Effect = iota
	Exits           // it does not return

	Computes      // the result depends on the arguments alone
	Rounds        // and on the rounding mode, and it may raise floating-point exceptions
	ReportsErrors // and it may set errno
	Reads         // the result depends on the arguments and on memory

	// The rest write memory. They call no function of the program's, unless that gives them a hook.
	Writes
	Allocates // the result is null, or a new object
)

// Role is a set of further facts about a function.
type Role uint8

// The roles.
const (
	// Builtin: it is also known as __builtin_NAME, and needs no declaration.
	Builtin Role = 1 << iota
	// Replaceable: the library itself calls a program's own definition.
	Replaceable
	// Hooks: once it has been called, the program's code may run inside other functions of the library.
	Hooks
	// ShowsErrno: through it, the program can tell the value of errno.
	ShowsErrno
	// UsesFloatEnvironment: it sets the rounding mode, or shows the floating-point exceptions.
	UsesFloatEnvironment
	// Seldom: a program calls it when something has gone wrong.
	Seldom
	// ReturnsTwice: like setjmp.
	ReturnsTwice
)

// Has reports whether f has any of the roles.
func (f Function) Has(roles Role) bool { return f.Role&roles != 0 }

// Lookup returns what is known under a name. For most names that is the zero Function.
func Lookup(name string) Function { return byName()[name] }

// Names returns the names of the functions that have any of the roles.
func Names(roles Role) (names []string) {
	for _, r := range table {
		if r.role&roles != 0 {
			names = append(names, strings.Fields(r.names)...)
		}
	}
	return names
}

var byName = sync.OnceValue(func() map[string]Function {
	functions := make(map[string]Function, 512)
	for _, r := range table {
		for name := range strings.FieldsSeq(r.names) {
			functions[name] = Function{r.typ, 0, r.effect, r.role}
			if strings.ContainsAny(r.typ, "FC") {
				functions[name+"f"], functions[name+"l"] = Function{r.typ, 'f', r.effect, r.role}, Function{r.typ, 'l', r.effect, r.role}
			}
		}
	}
	return functions
})
