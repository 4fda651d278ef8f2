# Each line must be assembled as GNU as does it. The table's forms are tried elsewhere.

# Prefixes
lock; incl (%rax)
lock ; cmpxchgw %cx, (%r8)
LOCK XADDW %CX, %FS:(%EAX)
rep; nop
rep nop
rep ret
repz retq
rep; bsf %eax, %ecx
rep bsfq (%rax), %rcx
rep movsw
rep stosq
repne scasb
repe cmpsb %es:(%rdi), %ds:(%rsi)
rep movsb (%esi), (%edi)
addr32 rep movsb
xacquire lock incw (%rax)
xrelease movl $0, (%rax)
bnd jmp *%r11
bnd ret
notrack jmp *%rax
cs nopw 0(%rax,%rax,1)
fs movl (%rax), %eax
ds jne .
data16 leaq x@tlsgd(%rip), %rdi
data16; data16; rex64; call x@PLT
rex.W movd %eax, %xmm0
rex nop

# Operands
mov ( %rax , %rbx , 2 ) , %eax
mov (8+4)(%rax), %eax
mov (8+4)*2(%rax,%rbx,(1+1)), %eax
mov (8+4), %eax
mov (x), %eax
mov 8+(%rax), %eax
mov 8+8(%rax), %eax
mov x(,1), %eax
mov (%rax,%rbx,), %eax
mov x(%eip), %eax
mov %fs : 0x28, %rax
mov %gs:(%rax), %al
mov $'a', %al
mov $ 1, % eax
fadd %st (1), %st
inb (%dx), %al
outl %eax, (%dx)
lea 0xd76aa478(%rax,%r10,1), %eax
lea 0xffffffff(%rax), %eax
lea x(%rax), %eax
mov 0xffffffff(%eax), %eax
mov 0xffffffff80000000, %eax
jmp %rax
call 8(%rax)
call *x

# Immediates
andl $~0x80000000, %eax
andb $~0x80, %cl
addw $0xff80, %cx
addl $0xffffff7f, %ecx
movq $0xffffffff, %rax
movq $-1, %rax
pshufd $-1, %xmm0, %xmm1
movl $2f-1f, %eax; 1: nop; 2:
addq $2f-1f, %rcx; 1: nop; 2:
1: nop; 2: addq $2b-1b, %rcx
movl 2f-1f(%rax), %eax; 1: nop; 2:
movl $1, 1f(%rip); 1:

# Sizes that nothing gives
inc (%rax)
bts $1, (%rax)
shl %cl, (%rax)
push (%rax)
push $1
pushf
cvtsi2sd (%rax), %xmm0
stos

# Mnemonics with two readings
movsb
movsl
movsd
cmpsd
movsb %al, %cx
movq %rax, %rcx
movq (%rax), %mm0
setl %al
setlb %al
xchg %ax, %ax
xchg %eax, %eax
xchg %rax, %rax
xchg %r8d, %eax

# Relocations
call x@PLT
jmp x@plt
je x@PLT
lea x@PLT(%rip), %rax
call *x@GOTPCREL(%rip)
jmp *x@GOTPCREL(%rip)
movq x@GOTPCREL(%rip), %rax
movl x@GOTPCREL(%rip), %eax
addq x@GOTPCREL(%rip), %rax
cmpq x@GOTPCREL(%rip), %r9
testq %rax, x@GOTPCREL(%rip)
cmpq $0, x@GOTPCREL(%rip)
pushq x@GOTPCREL(%rip)
movq x@GOTPCREL(%rip), %xmm0
leaq x@GOTPCREL(%rip), %rax
leaq _GLOBAL_OFFSET_TABLE_(%rip), %rbx
movabs $x@GOTOFF, %rax
movq $x@GOTOFF, %rax
movabs $x@GOT, %rax
movabs $x@PLTOFF, %rax
movq x@GOT(%rbx), %rax
movl $x@SIZE, %eax
movl %fs:t@tpoff, %eax
movl %fs:t@tpoff+4, %eax
leaq t@tpoff(%rax), %rax
addq $t@tpoff, %rax
movabs $t@tpoff, %rax
movq t@gottpoff(%rip), %rax
leaq t@tlsld(%rip), %rdi
movl t@dtpoff(%rax), %eax
leaq t@tlsdesc(%rip), %rax
call *t@tlscall(%rax)
.byte x; .short x; .long x; .quad x
.byte x-.; .short x-.; .long x-.; .quad x-.
.long x@GOTPCREL, t@dtpoff, x@PLT; .quad t@dtpoff, x@GOTOFF
.code64; .att_syntax; .att_syntax prefix; nop
