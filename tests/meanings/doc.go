// Package meanings tests what each machine operation is said to mean, against the processor or qemu.
//
// It searches for lets that have a meaning, whether or not selection would make them: those are what the
// checker of selection accepts. Each is encoded by minicc's own emitter and run on boundary and random
// inputs. The registers and the memory must then be what the interpreter makes of the meaning.
//
// The search is seeded; -seed chooses another, and -forms how many lets of each operation are run.
package meanings
