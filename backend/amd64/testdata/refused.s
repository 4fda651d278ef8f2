# Each line is refused with the words after it. What minicc does "not know" may go to another assembler.

frobnicate %eax                       # not know the instruction 'frobnicate'
vpaddd %zmm0, %zmm1, %zmm2            # not know the register '%zmm0'
vpaddd %xmm16, %xmm1, %xmm2           # not know the register '%xmm16'
vpaddd %xmm0, %xmm1, %xmm2{%k1}       # not know the operand '%xmm2{%k1}'
.intel_syntax noprefix                # not know the directive '.intel_syntax'
{vex} vpdpbusd %xmm0, %xmm1, %xmm2    # not know the instruction '{vex} vpdpbusd
jne,pt x                              # not know the instruction 'jne,pt x'
.code32                               # not know the directive '.code32'
.att_syntax noprefix                  # not know the directive '.att_syntax noprefix'
data16 jmp x                          # not know 'jmp' with these prefixes
mov x@nonsense(%rip), %eax            # not know the relocation '@nonsense'

add                                   # not know a form of 'add' without operands
add %eax, %bx                         # not know a form of 'add' that takes '%eax, %bx'
addl %rax, %rbx                       # not know a form
add (%rax), (%rbx)                    # not know a form
add %eax, $1                          # not know a form
add *%eax, %ebx                       # not know a form
addq $0x80000000, %rax                # not know a form
addl $0x100000000, %eax               # not know a form
movb $256, %al                        # not know a form
shl $256, %eax                        # not know a form
shl %dl, %eax                         # not know a form
mov 0x80000000(%rax), %eax            # not know a form
mov %rip, %rax                        # not know a form
lea %rax, %rbx                        # not know a form
push %eax                             # not know a form
jmp $1                                # not know a form
jmpq x                                # not know a form
je *%rax                              # not know a form
paddd %ymm0, %ymm1                    # not know a form
paddd %mm0, %xmm1                     # not know a form
vpaddd %xmm0, %ymm1, %ymm2            # not know a form
vcvtpd2ps (%rax), %xmm0               # not know a form
mov (%rax,%xmm1), %eax                # not know a form
movsb (%rax), (%rdi)                  # not know a form
stosb %al, %fs:(%rdi)                 # not know a form
fadd %st(1), %st(2)                   # not know a form

add %eax,                             # an operand is missing
mov (%rax,%rsp), %eax                 # '(%rax,%rsp)' is not an address
mov (%rax,%ebx), %eax                 # is not an address
mov (%ax), %eax                       # is not an address
mov (%rip,%rax), %eax                 # is not an address
mov (%rax,4), %eax                    # is not an address
mov (%rax,%rbx,3), %eax               # the scale '3' is not 1, 2, 4 or 8
mov %eax:(%rbx), %eax                 # '%eax' is not a segment register
mov %ah, %sil                         # needs a REX prefix
movzbq %ah, %rax                      # needs a REX prefix
mov %ah, (%r8)                        # needs a REX prefix
movsb (%esi), (%rdi)                  # must have one size
fs mov %gs:0, %eax                    # only one segment prefix
lock mov %eax, (%rbx)                 # 'lock' needs an instruction that
lock add (%rbx), %eax                 # 'lock' needs an instruction that
lock add %eax, %ebx                   # 'lock' needs an instruction that
rep repne movsb                       # 'repne' is the second prefix of its kind
rep movups %xmm0, %xmm1               # 'movups' cannot take the prefix 'rep'
data16 addps %xmm0, %xmm1             # cannot take a prefix for the operand size
vpgatherdd %xmm0, (%rax,%xmm1), %xmm1 # must be different registers
call x@GOTPCREL                       # @gotpcrel cannot be used in this operand
jmp x@tpoff                           # @tpoff cannot be used in this operand
mov t@tlscall(%rax), %rax             # @tlscall marks only a call
