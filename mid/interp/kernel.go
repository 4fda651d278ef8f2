package interp

import "minicc/mid/il"

// A SystemCall is one that the program is making. Arguments count from 0. A method
// that finds the program at fault ends the run, by a panic that must be let through.
type SystemCall struct {
	Number int64
	m      *machine
	args   arguments
}

// Int returns an argument.
func (c SystemCall) Int(i int) int64 { return c.args[i].Bits() }

// String returns the string that an argument points to.
func (c SystemCall) String(i int) string {
	return string(c.Bytes(i, c.m.findByte(c.args[i], 0, 0, -1)))
}

// Bytes returns the bytes that an argument points to. They need not have been written.
func (c SystemCall) Bytes(i int, size int64) []byte {
	from := c.m.access(&c.args[i], size, reading)
	bytes := make([]byte, size)
	from.each(size, func(i int64, b *octet) { bytes[i] = b.bits })
	return bytes
}

// Fill stores bytes where an argument points.
func (c SystemCall) Fill(i int, bytes []byte) {
	c.m.access(&c.args[i], int64(len(bytes)), writing).setBytes(bytes)
}

// Vector returns the call with other arguments after the first: the address and length in the nth struct iovec of a list.
func (c SystemCall) Vector(list int, n int64) SystemCall {
	entry := c.args[list].plus(2 * il.I64.Size() * n)
	c.args[1], c.args[2] = c.m.loadWord(entry), c.m.loadWord(entry.plus(il.I64.Size()))
	c.m.decide(&c.args[2], "a length")
	return c
}

// Map carries out a call of mmap as if it were anonymous, and puts contents at the start.
func (c SystemCall) Map(contents []byte) int64 {
	c.args[3] = number(anonymous)
	at := c.m.mmap(c.args)
	if at > 0 {
		c.m.objectAt(at).initial = contents
	}
	return at
}

// Raise sends the program a signal, which comes when the call ends.
func (c SystemCall) Raise(signal int64) { c.m.raise(signal) }

// Refuse ends the run, for the program wants something that it cannot be given.
func (c SystemCall) Refuse(what string) { c.m.unsupported("%s", what) }
