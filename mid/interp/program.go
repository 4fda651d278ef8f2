package interp

import "minicc/mid/il"

// StartName is the procedure of the runtime that a process starts in. It takes
// the address of the arguments that the kernel leaves on the stack.
const StartName = "__minicc_start"

// The entries of the auxiliary vector that a program gets.
const (
	auxiliaryEnd      = 0
	auxiliaryPageSize = 6
	pageSize          = 4096
)

// Program runs a module as a process whose arguments, from its name on, are
// args. If the module holds the runtime, it starts there. Otherwise main is
// called, and its result is the exit status.
func Program(module *il.Module, config Config, args ...string) Outcome {
	m := newMachine(config)
	m.target = module.Target
	outcome := m.run(func() {
		m.defineSections(module)
		m.defineHooks(module, "__preinit_array", listedHooks(module, ".preinit_array"))
		m.defineHooks(module, "__init_array", append(listedHooks(module, ".init_array"), module.Constructors...))
		m.defineHooks(module, "__fini_array", append(listedHooks(module, ".fini_array"), module.Destructors...))
		vector := []datum{number(int64(len(args)))}
		for _, arg := range args {
			vector = append(vector, m.newString(arg))
		}
		// A null pointer ends the arguments, and another the environment.
		vector = append(vector, number(0))
		for _, variable := range config.Environment {
			vector = append(vector, m.newString(variable))
		}
		vector = append(vector, plain(Int(0), Int(auxiliaryPageSize), Int(pageSize), Int(auxiliaryEnd), Int(0))...)
		stack := m.newArray(vector)
		if start := module.Lookup(StartName); start != nil && start.Proc != nil {
			m.push(start.Proc, []datum{stack.pointer(0)}, m.sp)
		} else if main := module.Lookup("main"); main != nil && main.Proc != nil {
			m.push(main.Proc, []datum{vector[0], stack.pointer(8), stack.pointer(8 * int64(len(args)+2))}, m.sp)
		} else {
			m.unsupported("the program has no procedure @main")
		}
	})
	if outcome.End == Stuck && config.AsC {
		m.flushStreams(module)
	}
	if outcome.End == Returned {
		if len(outcome.Results) > 0 {
			outcome.Status = int(uint8(outcome.Results[0].Bits()))
			if outcome.unsettled[0].byteAt(0) != 0 && outcome.Fork == nil {
				outcome.Fork = &Dependence{What: "the exit status", events: len(outcome.Trace)}
			}
		}
		outcome.End, outcome.Results = Exited, nil
	}
	return outcome
}

func (m *machine) newString(s string) datum {
	o := m.newOutside(int64(len(s)+1), 1)
	place{o, 0}.setBytes([]byte(s))
	return o.pointer(0)
}

func (m *machine) newArray(elements []datum) *object {
	o := m.newOutside(8*int64(len(elements)), 8)
	for i := range elements {
		place{o, 8 * int64(i)}.write(&elements[i], il.Access{})
	}
	return o
}
