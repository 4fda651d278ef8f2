// What the samples of each form leave out: symbols, values that come later, and other spellings.
	.arch armv8.1-a+crc+crypto
	.arch_extension lse
	.text
start:
	b outside
	bl outside+8
	b.ne outside
	cbz x0, outside
	tbnz w0, #3, outside
	adr x1, outside-1
	ldr x2, outside
	prfm pldl1keep, outside
	ldr x2, :got:outside
	adrp x3, outside+4096
	adrp x3, :pg_hi21:outside
	adrp x3, :pg_hi21_nc:outside
	add x3, x3, #:lo12:outside+4096
	ldrb w0, [x3, :lo12:outside]
	strh w0, [x3, #:lo12:outside]
	ldrsw x0, [x3, :lo12:outside]
	ldr d0, [x3, :lo12:outside]
	str q0, [x3, :lo12:outside]
	adrp x4, :got:outside
	ldr x4, [x4, :got_lo12:outside]
	ldr x4, [x4, :gotpage_lo15:outside]
	movz x5, :abs_g3:outside
	movz x5, :abs_g2:outside
	movk x5, :abs_g2_nc:outside
	movz x5, :abs_g1:outside
	movk x5, #:abs_g1_nc:outside
	movz w5, :abs_g0:outside
	movk x5, :abs_g0_nc:outside
	movz x5, :abs_g2:0x123456789abc
	movk x5, :abs_g1_nc:0x123456789abc

	add x0, x0, :tprel_hi12:mine, lsl #12
	add x0, x0, :tprel_hi12:mine
	add x0, x0, :tprel_lo12:mine
	add x0, x0, :tprel_lo12_nc:mine
	movz x0, :tprel_g2:mine
	movz x0, :tprel_g1:mine
	movk x0, :tprel_g1_nc:mine
	movz x0, :tprel_g0:mine
	movk x0, :tprel_g0_nc:mine
	adrp x0, :gottprel:mine
	ldr x0, [x0, :gottprel_lo12:mine]
	ldr x0, :gottprel:mine
	adrp x0, :tlsgd:mine
	add x0, x0, :tlsgd_lo12:mine
	adrp x0, :tlsdesc:mine
	ldr x1, [x0, :tlsdesc_lo12:mine]
	add x0, x0, :tlsdesc_lo12:mine
	.tlsdesccall mine
	blr x1

	// Symbols may be spelt like registers, conditions and shifts.
	bl d1
	b eq
	adrp x0, s1
	add x0, x0, :lo12:s1
	adr x0, lsl
	adr x0, lsl_table
	ldr x0, b0

1:	beq 1b
	bhs 2f
	b.lo start
	B.AL .+8
	cbnz w1, 2f
	tbz x2, #63, 1b
	adr x3, 2f+1
	ldr s4, 2f
	ldrsw x4, 1b
	add x0, x0, #2f-1b
	sub sp, sp, later
	ldr x0, [x1, #later]
	mov x0, #later
	movk x0, #later, lsl 16
2:	ldr x0, =0x123456789abcdef0
	ldr w1, =7
	ldr x2, =outside
	ldr x3, =0x123456789abcdef0
	ldr d0, =0x3ff0000000000000
	.ltorg
	.set later, 48

count	.req x9
Lanes	.req v3
	add count, count, COUNT, lsl #(1 + 2)
	ld1 { Lanes.4s , v4.4S }, [ count ] , 2 * 16
	mov Lanes.s[1 + 1], w0
	.unreq count
count	.req w9
	add count, count, 'a'
	stp fp, lr, [sp, -16] !
	mov ip0, ip1
	add x0, x1, x2, lsl#2
	add x0, x1, x2, lsl3
	fmla v0.4s, v1.4s, v2.4s[3]
	.inst 0xd503201f, 0xd503233f
	.quad outside, outside - .
	.long outside, outside - .
