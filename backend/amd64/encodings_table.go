// Code generated from encodings.list and the table in isa. DO NOT EDIT.

package amd64

var movLoad = encoding{"mov", 0x0, 0x8b, regRM, 0, suffixed | byteForm}
var movStore = encoding{"mov", 0x0, 0x89, rmReg, 0, suffixed | byteForm}
var movImmediate = encoding{"mov", 0x0, 0xc7, digitRM, 0, suffixed | byteForm}
var movToReg = encoding{"mov", 0x0, 0xb8, inOpcode, 0, suffixed}
var movAbsolute = encoding{"movabs", 0x0, 0xb8, inOpcode, 0, suffixed}
var push = encoding{"pushq", 0x0, 0x50, inOpcode, 0, always64}
var pop = encoding{"popq", 0x0, 0x58, inOpcode, 0, always64}
var exchange = encoding{"xchg", 0x0, 0x87, rmReg, 0, suffixed | byteForm}
var moveIf = [...]encoding{
	{"cmovo", 0x0, 0xf40, regRM, 0, 0},
	{"cmovno", 0x0, 0xf41, regRM, 0, 0},
	{"cmovb", 0x0, 0xf42, regRM, 0, 0},
	{"cmovae", 0x0, 0xf43, regRM, 0, 0},
	{"cmove", 0x0, 0xf44, regRM, 0, 0},
	{"cmovne", 0x0, 0xf45, regRM, 0, 0},
	{"cmovbe", 0x0, 0xf46, regRM, 0, 0},
	{"cmova", 0x0, 0xf47, regRM, 0, 0},
	{"cmovs", 0x0, 0xf48, regRM, 0, 0},
	{"cmovns", 0x0, 0xf49, regRM, 0, 0},
	{"cmovp", 0x0, 0xf4a, regRM, 0, 0},
	{"cmovnp", 0x0, 0xf4b, regRM, 0, 0},
	{"cmovl", 0x0, 0xf4c, regRM, 0, 0},
	{"cmovge", 0x0, 0xf4d, regRM, 0, 0},
	{"cmovle", 0x0, 0xf4e, regRM, 0, 0},
	{"cmovg", 0x0, 0xf4f, regRM, 0, 0},
}
var setIf = [...]encoding{
	{"seto", 0x0, 0xf90, digitRM, 0, 0},
	{"setno", 0x0, 0xf91, digitRM, 0, 0},
	{"setb", 0x0, 0xf92, digitRM, 0, 0},
	{"setae", 0x0, 0xf93, digitRM, 0, 0},
	{"sete", 0x0, 0xf94, digitRM, 0, 0},
	{"setne", 0x0, 0xf95, digitRM, 0, 0},
	{"setbe", 0x0, 0xf96, digitRM, 0, 0},
	{"seta", 0x0, 0xf97, digitRM, 0, 0},
	{"sets", 0x0, 0xf98, digitRM, 0, 0},
	{"setns", 0x0, 0xf99, digitRM, 0, 0},
	{"setp", 0x0, 0xf9a, digitRM, 0, 0},
	{"setnp", 0x0, 0xf9b, digitRM, 0, 0},
	{"setl", 0x0, 0xf9c, digitRM, 0, 0},
	{"setge", 0x0, 0xf9d, digitRM, 0, 0},
	{"setle", 0x0, 0xf9e, digitRM, 0, 0},
	{"setg", 0x0, 0xf9f, digitRM, 0, 0},
}
var lea = encoding{"lea", 0x0, 0x8d, regRM, 0, suffixed}
var movzb = encoding{"movzb", 0x0, 0xfb6, regRM, 0, suffixed}
var movzw = encoding{"movzw", 0x0, 0xfb7, regRM, 0, suffixed}
var movsb = encoding{"movsb", 0x0, 0xfbe, regRM, 0, suffixed}
var movsw = encoding{"movsw", 0x0, 0xfbf, regRM, 0, suffixed}
var movsl = encoding{"movsl", 0x0, 0x63, regRM, 0, suffixed}
var cltd = encoding{"cltd", 0x0, 0x99, bare, 0, 0}
var cqto = encoding{"cqto", 0x0, 0x99, bare, 0, alwaysWide}
var xadd = encoding{"xadd", 0x0, 0xfc1, rmReg, 0, suffixed | byteForm}
var cmpxchg = encoding{"cmpxchg", 0x0, 0xfb1, rmReg, 0, suffixed | byteForm}
var mfence = encoding{"mfence", 0x0, 0xfaef0, bare, 0, 0}
var prefetchByLocality = [...]encoding{
	{"prefetchnta", 0x0, 0xf18, digitRM, 0, 0},
	{"prefetcht2", 0x0, 0xf18, digitRM, 3, 0},
	{"prefetcht1", 0x0, 0xf18, digitRM, 2, 0},
	{"prefetcht0", 0x0, 0xf18, digitRM, 1, 0},
}
var arithmeticToRM = [...]encoding{
	{"add", 0x0, 0x1, rmReg, 0, suffixed | byteForm},
	{"or", 0x0, 0x9, rmReg, 0, suffixed | byteForm},
	{"adc", 0x0, 0x11, rmReg, 0, suffixed | byteForm},
	{"sbb", 0x0, 0x19, rmReg, 0, suffixed | byteForm},
	{"and", 0x0, 0x21, rmReg, 0, suffixed | byteForm},
	{"sub", 0x0, 0x29, rmReg, 0, suffixed | byteForm},
	{"xor", 0x0, 0x31, rmReg, 0, suffixed | byteForm},
	{"cmp", 0x0, 0x39, rmReg, 0, suffixed | byteForm},
}
var arithmeticToReg = [...]encoding{
	{"add", 0x0, 0x3, regRM, 0, suffixed | byteForm},
	{"or", 0x0, 0xb, regRM, 0, suffixed | byteForm},
	{"adc", 0x0, 0x13, regRM, 0, suffixed | byteForm},
	{"sbb", 0x0, 0x1b, regRM, 0, suffixed | byteForm},
	{"and", 0x0, 0x23, regRM, 0, suffixed | byteForm},
	{"sub", 0x0, 0x2b, regRM, 0, suffixed | byteForm},
	{"xor", 0x0, 0x33, regRM, 0, suffixed | byteForm},
	{"cmp", 0x0, 0x3b, regRM, 0, suffixed | byteForm},
}
var arithmeticAccumulator = [...]encoding{
	{"add", 0x0, 0x5, bare, 0, suffixed | byteForm},
	{"or", 0x0, 0xd, bare, 0, suffixed | byteForm},
	{"adc", 0x0, 0x15, bare, 0, suffixed | byteForm},
	{"sbb", 0x0, 0x1d, bare, 0, suffixed | byteForm},
	{"and", 0x0, 0x25, bare, 0, suffixed | byteForm},
	{"sub", 0x0, 0x2d, bare, 0, suffixed | byteForm},
	{"xor", 0x0, 0x35, bare, 0, suffixed | byteForm},
	{"cmp", 0x0, 0x3d, bare, 0, suffixed | byteForm},
}
var arithmeticShort = [...]encoding{
	{"add", 0x0, 0x83, digitRM, 0, suffixed},
	{"or", 0x0, 0x83, digitRM, 1, suffixed},
	{"adc", 0x0, 0x83, digitRM, 2, suffixed},
	{"sbb", 0x0, 0x83, digitRM, 3, suffixed},
	{"and", 0x0, 0x83, digitRM, 4, suffixed},
	{"sub", 0x0, 0x83, digitRM, 5, suffixed},
	{"xor", 0x0, 0x83, digitRM, 6, suffixed},
	{"cmp", 0x0, 0x83, digitRM, 7, suffixed},
}
var arithmeticLong = [...]encoding{
	{"add", 0x0, 0x81, digitRM, 0, suffixed | byteForm},
	{"or", 0x0, 0x81, digitRM, 1, suffixed | byteForm},
	{"adc", 0x0, 0x81, digitRM, 2, suffixed | byteForm},
	{"sbb", 0x0, 0x81, digitRM, 3, suffixed | byteForm},
	{"and", 0x0, 0x81, digitRM, 4, suffixed | byteForm},
	{"sub", 0x0, 0x81, digitRM, 5, suffixed | byteForm},
	{"xor", 0x0, 0x81, digitRM, 6, suffixed | byteForm},
	{"cmp", 0x0, 0x81, digitRM, 7, suffixed | byteForm},
}
var shiftByImmediate = [...]encoding{
	{"rol", 0x0, 0xc1, digitRM, 0, suffixed | byteForm},
	{},
	{},
	{},
	{"shl", 0x0, 0xc1, digitRM, 4, suffixed | byteForm},
	{"shr", 0x0, 0xc1, digitRM, 5, suffixed | byteForm},
	{},
	{"sar", 0x0, 0xc1, digitRM, 7, suffixed | byteForm},
}
var shiftByOne = [...]encoding{
	{"rol", 0x0, 0xd1, digitRM, 0, suffixed | byteForm},
	{},
	{},
	{},
	{"shl", 0x0, 0xd1, digitRM, 4, suffixed | byteForm},
	{"shr", 0x0, 0xd1, digitRM, 5, suffixed | byteForm},
	{},
	{"sar", 0x0, 0xd1, digitRM, 7, suffixed | byteForm},
}
var shiftByCL = [...]encoding{
	{"rol", 0x0, 0xd3, digitRM, 0, suffixed | byteForm},
	{},
	{},
	{},
	{"shl", 0x0, 0xd3, digitRM, 4, suffixed | byteForm},
	{"shr", 0x0, 0xd3, digitRM, 5, suffixed | byteForm},
	{},
	{"sar", 0x0, 0xd3, digitRM, 7, suffixed | byteForm},
}
var testRegister = encoding{"test", 0x0, 0x85, rmReg, 0, suffixed | byteForm}
var testImmediate = encoding{"test", 0x0, 0xf7, digitRM, 0, suffixed | byteForm}
var testAccumulator = encoding{"test", 0x0, 0xa9, bare, 0, suffixed | byteForm}
var bitTest = encoding{"bt", 0x0, 0xfa3, rmReg, 0, suffixed}
var imul = encoding{"imul", 0x0, 0xfaf, regRM, 0, suffixed}
var imulShort = encoding{"imul", 0x0, 0x6b, regRM, 0, suffixed}
var imulLong = encoding{"imul", 0x0, 0x69, regRM, 0, suffixed}
var imulWide = encoding{"imul", 0x0, 0xf7, digitRM, 5, suffixed | byteForm}
var mul = encoding{"mul", 0x0, 0xf7, digitRM, 4, suffixed | byteForm}
var idiv = encoding{"idiv", 0x0, 0xf7, digitRM, 7, suffixed | byteForm}
var div = encoding{"div", 0x0, 0xf7, digitRM, 6, suffixed | byteForm}
var neg = encoding{"neg", 0x0, 0xf7, digitRM, 3, suffixed | byteForm}
var not = encoding{"not", 0x0, 0xf7, digitRM, 2, suffixed | byteForm}
var bswap = encoding{"bswap", 0x0, 0xfc8, inOpcode, 0, 0}
var shlx = encoding{"shlx", 0x66, 0xf38f7, regRMV, 0, suffixed | vexOnly}
var shrx = encoding{"shrx", 0xf2, 0xf38f7, regRMV, 0, suffixed | vexOnly}
var sarx = encoding{"sarx", 0xf3, 0xf38f7, regRMV, 0, suffixed | vexOnly}
var rorx = encoding{"rorx", 0xf2, 0xf3af0, regRM, 0, suffixed | vexOnly}
var andn = encoding{"andn", 0x0, 0xf38f2, regRM, 0, suffixed | vexOnly}
var bsr = encoding{"bsr", 0x0, 0xfbd, regRM, 0, suffixed}
var lzcnt = encoding{"lzcnt", 0xf3, 0xfbd, regRM, 0, suffixed}
var tzcnt = encoding{"tzcnt", 0xf3, 0xfbc, regRM, 0, suffixed}
var popcnt = encoding{"popcnt", 0xf3, 0xfb8, regRM, 0, suffixed}
var movbe = encoding{"movbe", 0x0, 0xf38f0, regRM, 0, suffixed}
var callDirect = encoding{"call", 0x0, 0xe8, bare, 0, always64}
var callIndirect = encoding{"call", 0x0, 0xff, digitRM, 2, always64 | indirect}
var jumpDirect = encoding{"jmp", 0x0, 0xe9, bare, 0, 0}
var jumpIndirect = encoding{"jmp", 0x0, 0xff, digitRM, 4, always64 | indirect}
var shortJump = encoding{"jmp", 0x0, 0xeb, bare, 0, 0}
var shortJumpIf = encoding{"jo", 0x0, 0x70, bare, 0, 0}
var longJumpIf = encoding{"jo", 0x0, 0xf80, bare, 0, 0}
var ret = encoding{"ret", 0x0, 0xc3, bare, 0, always64}
var leave = encoding{"leave", 0x0, 0xc9, bare, 0, always64}
var ud2 = encoding{"ud2", 0x0, 0xf0b, bare, 0, 0}
var syscall = encoding{"syscall", 0x0, 0xf05, bare, 0, 0}
var movapsStore = encoding{"movaps", 0x0, 0xf29, rmReg, 0, sse}
var movupsLoad = encoding{"movups", 0x0, 0xf10, regRM, 0, sse}
var movupsStore = encoding{"movups", 0x0, 0xf11, rmReg, 0, sse}
var movssLoad = encoding{"movss", 0xf3, 0xf10, regRM, 0, sse}
var movssStore = encoding{"movss", 0xf3, 0xf11, rmReg, 0, sse}
var movsdLoad = encoding{"movsd", 0xf2, 0xf10, regRM, 0, sse}
var movsdStore = encoding{"movsd", 0xf2, 0xf11, rmReg, 0, sse}
var movhpsLoad = encoding{"movhps", 0x0, 0xf16, regRM, 0, sse}
var movdIn = encoding{"movd", 0x66, 0xf6e, regRM, 0, sse}
var movdOut = encoding{"movd", 0x66, 0xf7e, rmReg, 0, sse}
var movqIn = encoding{"movq", 0x66, 0xf6e, regRM, 0, sse | alwaysWide}
var movqOut = encoding{"movq", 0x66, 0xf7e, rmReg, 0, sse | alwaysWide}
var movaps = encoding{"movaps", 0x0, 0xf28, regRM, 0, sse}
var pmovmskb = encoding{"pmovmskb", 0x66, 0xfd7, regRM, 0, sse}
var vzeroupper = encoding{"vzeroupper", 0x0, 0xf77, bare, 0, vexOnly}
var ldmxcsr = encoding{"ldmxcsr", 0x0, 0xfae, digitRM, 2, sse}
var stmxcsr = encoding{"stmxcsr", 0x0, 0xfae, digitRM, 3, sse}
var addss = encoding{"addss", 0xf3, 0xf58, regRM, 0, sse}
var addsd = encoding{"addsd", 0xf2, 0xf58, regRM, 0, sse}
var addps = encoding{"addps", 0x0, 0xf58, regRM, 0, sse}
var addpd = encoding{"addpd", 0x66, 0xf58, regRM, 0, sse}
var subss = encoding{"subss", 0xf3, 0xf5c, regRM, 0, sse}
var subsd = encoding{"subsd", 0xf2, 0xf5c, regRM, 0, sse}
var subps = encoding{"subps", 0x0, 0xf5c, regRM, 0, sse}
var subpd = encoding{"subpd", 0x66, 0xf5c, regRM, 0, sse}
var mulss = encoding{"mulss", 0xf3, 0xf59, regRM, 0, sse}
var mulsd = encoding{"mulsd", 0xf2, 0xf59, regRM, 0, sse}
var mulps = encoding{"mulps", 0x0, 0xf59, regRM, 0, sse}
var mulpd = encoding{"mulpd", 0x66, 0xf59, regRM, 0, sse}
var divss = encoding{"divss", 0xf3, 0xf5e, regRM, 0, sse}
var divsd = encoding{"divsd", 0xf2, 0xf5e, regRM, 0, sse}
var divps = encoding{"divps", 0x0, 0xf5e, regRM, 0, sse}
var divpd = encoding{"divpd", 0x66, 0xf5e, regRM, 0, sse}
var vfmadd231ss = encoding{"vfmadd231ss", 0x66, 0xf38b9, regRM, 0, vexOnly}
var vfmadd231sd = encoding{"vfmadd231sd", 0x66, 0xf38b9, regRM, 0, vexOnly | alwaysWide}
var vfmadd231ps = encoding{"vfmadd231ps", 0x66, 0xf38b8, regRM, 0, vexOnly}
var vfmadd231pd = encoding{"vfmadd231pd", 0x66, 0xf38b8, regRM, 0, vexOnly | alwaysWide}
var vfmsub231ss = encoding{"vfmsub231ss", 0x66, 0xf38bb, regRM, 0, vexOnly}
var vfmsub231sd = encoding{"vfmsub231sd", 0x66, 0xf38bb, regRM, 0, vexOnly | alwaysWide}
var vfmsub231ps = encoding{"vfmsub231ps", 0x66, 0xf38ba, regRM, 0, vexOnly}
var vfmsub231pd = encoding{"vfmsub231pd", 0x66, 0xf38ba, regRM, 0, vexOnly | alwaysWide}
var vfnmadd231ss = encoding{"vfnmadd231ss", 0x66, 0xf38bd, regRM, 0, vexOnly}
var vfnmadd231sd = encoding{"vfnmadd231sd", 0x66, 0xf38bd, regRM, 0, vexOnly | alwaysWide}
var vfnmadd231ps = encoding{"vfnmadd231ps", 0x66, 0xf38bc, regRM, 0, vexOnly}
var vfnmadd231pd = encoding{"vfnmadd231pd", 0x66, 0xf38bc, regRM, 0, vexOnly | alwaysWide}
var minss = encoding{"minss", 0xf3, 0xf5d, regRM, 0, sse}
var minsd = encoding{"minsd", 0xf2, 0xf5d, regRM, 0, sse}
var minps = encoding{"minps", 0x0, 0xf5d, regRM, 0, sse}
var minpd = encoding{"minpd", 0x66, 0xf5d, regRM, 0, sse}
var maxss = encoding{"maxss", 0xf3, 0xf5f, regRM, 0, sse}
var maxsd = encoding{"maxsd", 0xf2, 0xf5f, regRM, 0, sse}
var maxps = encoding{"maxps", 0x0, 0xf5f, regRM, 0, sse}
var maxpd = encoding{"maxpd", 0x66, 0xf5f, regRM, 0, sse}
var sqrtss = encoding{"sqrtss", 0xf3, 0xf51, regRM, 0, sse}
var sqrtsd = encoding{"sqrtsd", 0xf2, 0xf51, regRM, 0, sse}
var sqrtps = encoding{"sqrtps", 0x0, 0xf51, regRM, 0, sse}
var sqrtpd = encoding{"sqrtpd", 0x66, 0xf51, regRM, 0, sse}
var roundss = encoding{"roundss", 0x66, 0xf3a0a, regRM, 0, sse}
var roundsd = encoding{"roundsd", 0x66, 0xf3a0b, regRM, 0, sse}
var cmpss = encoding{"cmpss", 0xf3, 0xfc2, regRM, 0, sse}
var cmpps = encoding{"cmpps", 0x0, 0xfc2, regRM, 0, sse}
var cmppd = encoding{"cmppd", 0x66, 0xfc2, regRM, 0, sse}
var ucomiss = encoding{"ucomiss", 0x0, 0xf2e, regRM, 0, sse}
var ucomisd = encoding{"ucomisd", 0x66, 0xf2e, regRM, 0, sse}
var andps = encoding{"andps", 0x0, 0xf54, regRM, 0, sse}
var andnps = encoding{"andnps", 0x0, 0xf55, regRM, 0, sse}
var orps = encoding{"orps", 0x0, 0xf56, regRM, 0, sse}
var xorps = encoding{"xorps", 0x0, 0xf57, regRM, 0, sse}
var cmpsd = encoding{"cmpsd", 0xf2, 0xfc2, regRM, 0, sse}
var cvtsi2ss = encoding{"cvtsi2ss", 0xf3, 0xf2a, regRM, 0, suffixed | sse}
var cvtsi2sd = encoding{"cvtsi2sd", 0xf2, 0xf2a, regRM, 0, suffixed | sse}
var cvttss2si = encoding{"cvttss2si", 0xf3, 0xf2c, regRM, 0, sse}
var cvttsd2si = encoding{"cvttsd2si", 0xf2, 0xf2c, regRM, 0, sse}
var cvtss2sd = encoding{"cvtss2sd", 0xf3, 0xf5a, regRM, 0, sse}
var cvtsd2ss = encoding{"cvtsd2ss", 0xf2, 0xf5a, regRM, 0, sse}
var cvtdq2ps = encoding{"cvtdq2ps", 0x0, 0xf5b, regRM, 0, sse}
var cvtdq2pd = encoding{"cvtdq2pd", 0xf3, 0xfe6, regRM, 0, sse}
var cvttps2dq = encoding{"cvttps2dq", 0xf3, 0xf5b, regRM, 0, sse}
var cvtps2pd = encoding{"cvtps2pd", 0x0, 0xf5a, regRM, 0, sse}
var cvtpd2ps = encoding{"cvtpd2ps", 0x66, 0xf5a, regRM, 0, sse}
var paddb = encoding{"paddb", 0x66, 0xffc, regRM, 0, sse}
var paddw = encoding{"paddw", 0x66, 0xffd, regRM, 0, sse}
var paddd = encoding{"paddd", 0x66, 0xffe, regRM, 0, sse}
var paddq = encoding{"paddq", 0x66, 0xfd4, regRM, 0, sse}
var psubb = encoding{"psubb", 0x66, 0xff8, regRM, 0, sse}
var psubw = encoding{"psubw", 0x66, 0xff9, regRM, 0, sse}
var psubd = encoding{"psubd", 0x66, 0xffa, regRM, 0, sse}
var psubq = encoding{"psubq", 0x66, 0xffb, regRM, 0, sse}
var pabsb = encoding{"pabsb", 0x66, 0xf381c, regRM, 0, sse}
var pabsw = encoding{"pabsw", 0x66, 0xf381d, regRM, 0, sse}
var pabsd = encoding{"pabsd", 0x66, 0xf381e, regRM, 0, sse}
var pmullw = encoding{"pmullw", 0x66, 0xfd5, regRM, 0, sse}
var pmulld = encoding{"pmulld", 0x66, 0xf3840, regRM, 0, sse}
var pmulhw = encoding{"pmulhw", 0x66, 0xfe5, regRM, 0, sse}
var pmulhuw = encoding{"pmulhuw", 0x66, 0xfe4, regRM, 0, sse}
var pmuldq = encoding{"pmuldq", 0x66, 0xf3828, regRM, 0, sse}
var pmuludq = encoding{"pmuludq", 0x66, 0xff4, regRM, 0, sse}
var pmaddwd = encoding{"pmaddwd", 0x66, 0xff5, regRM, 0, sse}
var pminsb = encoding{"pminsb", 0x66, 0xf3838, regRM, 0, sse}
var pminsw = encoding{"pminsw", 0x66, 0xfea, regRM, 0, sse}
var pminsd = encoding{"pminsd", 0x66, 0xf3839, regRM, 0, sse}
var pmaxsb = encoding{"pmaxsb", 0x66, 0xf383c, regRM, 0, sse}
var pmaxsw = encoding{"pmaxsw", 0x66, 0xfee, regRM, 0, sse}
var pmaxsd = encoding{"pmaxsd", 0x66, 0xf383d, regRM, 0, sse}
var pminub = encoding{"pminub", 0x66, 0xfda, regRM, 0, sse}
var pminuw = encoding{"pminuw", 0x66, 0xf383a, regRM, 0, sse}
var pminud = encoding{"pminud", 0x66, 0xf383b, regRM, 0, sse}
var pmaxub = encoding{"pmaxub", 0x66, 0xfde, regRM, 0, sse}
var pmaxuw = encoding{"pmaxuw", 0x66, 0xf383e, regRM, 0, sse}
var pmaxud = encoding{"pmaxud", 0x66, 0xf383f, regRM, 0, sse}
var pcmpeqb = encoding{"pcmpeqb", 0x66, 0xf74, regRM, 0, sse}
var pcmpeqw = encoding{"pcmpeqw", 0x66, 0xf75, regRM, 0, sse}
var pcmpeqd = encoding{"pcmpeqd", 0x66, 0xf76, regRM, 0, sse}
var pcmpeqq = encoding{"pcmpeqq", 0x66, 0xf3829, regRM, 0, sse}
var pcmpgtb = encoding{"pcmpgtb", 0x66, 0xf64, regRM, 0, sse}
var pcmpgtw = encoding{"pcmpgtw", 0x66, 0xf65, regRM, 0, sse}
var pcmpgtd = encoding{"pcmpgtd", 0x66, 0xf66, regRM, 0, sse}
var pcmpgtq = encoding{"pcmpgtq", 0x66, 0xf3837, regRM, 0, sse}
var pand = encoding{"pand", 0x66, 0xfdb, regRM, 0, sse}
var pandn = encoding{"pandn", 0x66, 0xfdf, regRM, 0, sse}
var por = encoding{"por", 0x66, 0xfeb, regRM, 0, sse}
var pxor = encoding{"pxor", 0x66, 0xfef, regRM, 0, sse}
var psllw = encoding{"psllw", 0x66, 0xff1, regRM, 0, sse}
var pslld = encoding{"pslld", 0x66, 0xff2, regRM, 0, sse}
var psllq = encoding{"psllq", 0x66, 0xff3, regRM, 0, sse}
var psrlw = encoding{"psrlw", 0x66, 0xfd1, regRM, 0, sse}
var psrld = encoding{"psrld", 0x66, 0xfd2, regRM, 0, sse}
var psrlq = encoding{"psrlq", 0x66, 0xfd3, regRM, 0, sse}
var psraw = encoding{"psraw", 0x66, 0xfe1, regRM, 0, sse}
var psrad = encoding{"psrad", 0x66, 0xfe2, regRM, 0, sse}
var pslldq = encoding{"pslldq", 0x66, 0xf73, digitRM, 7, sse}
var psrldq = encoding{"psrldq", 0x66, 0xf73, digitRM, 3, sse}
var vpsllvd = encoding{"vpsllvd", 0x66, 0xf3847, regRM, 0, vexOnly}
var vpsllvq = encoding{"vpsllvq", 0x66, 0xf3847, regRM, 0, vexOnly | alwaysWide}
var vpsrlvd = encoding{"vpsrlvd", 0x66, 0xf3845, regRM, 0, vexOnly}
var vpsrlvq = encoding{"vpsrlvq", 0x66, 0xf3845, regRM, 0, vexOnly | alwaysWide}
var vpsravd = encoding{"vpsravd", 0x66, 0xf3846, regRM, 0, vexOnly}
var psllImmediate = [...]encoding{
	{},
	{"psllw", 0x66, 0xf71, digitRM, 6, sse},
	{"pslld", 0x66, 0xf72, digitRM, 6, sse},
	{"psllq", 0x66, 0xf73, digitRM, 6, sse},
}
var psrlImmediate = [...]encoding{
	{},
	{"psrlw", 0x66, 0xf71, digitRM, 2, sse},
	{"psrld", 0x66, 0xf72, digitRM, 2, sse},
	{"psrlq", 0x66, 0xf73, digitRM, 2, sse},
}
var psraImmediate = [...]encoding{
	{},
	{"psraw", 0x66, 0xf71, digitRM, 4, sse},
	{"psrad", 0x66, 0xf72, digitRM, 4, sse},
}
var punpcklbw = encoding{"punpcklbw", 0x66, 0xf60, regRM, 0, sse}
var punpcklwd = encoding{"punpcklwd", 0x66, 0xf61, regRM, 0, sse}
var punpckldq = encoding{"punpckldq", 0x66, 0xf62, regRM, 0, sse}
var punpcklqdq = encoding{"punpcklqdq", 0x66, 0xf6c, regRM, 0, sse}
var punpckhbw = encoding{"punpckhbw", 0x66, 0xf68, regRM, 0, sse}
var punpckhwd = encoding{"punpckhwd", 0x66, 0xf69, regRM, 0, sse}
var punpckhdq = encoding{"punpckhdq", 0x66, 0xf6a, regRM, 0, sse}
var punpckhqdq = encoding{"punpckhqdq", 0x66, 0xf6d, regRM, 0, sse}
var packssdw = encoding{"packssdw", 0x66, 0xf6b, regRM, 0, sse}
var packuswb = encoding{"packuswb", 0x66, 0xf67, regRM, 0, sse}
var pshufd = encoding{"pshufd", 0x66, 0xf70, regRM, 0, sse}
var pshuflw = encoding{"pshuflw", 0xf2, 0xf70, regRM, 0, sse}
var pshufhw = encoding{"pshufhw", 0xf3, 0xf70, regRM, 0, sse}
var pshufb = encoding{"pshufb", 0x66, 0xf3800, regRM, 0, sse}
var shufps = encoding{"shufps", 0x0, 0xfc6, regRM, 0, sse}
var shufpd = encoding{"shufpd", 0x66, 0xfc6, regRM, 0, sse}
var unpcklps = encoding{"unpcklps", 0x0, 0xf14, regRM, 0, sse}
var unpckhps = encoding{"unpckhps", 0x0, 0xf15, regRM, 0, sse}
var blendps = encoding{"blendps", 0x66, 0xf3a0c, regRM, 0, sse}
var pblendw = encoding{"pblendw", 0x66, 0xf3a0e, regRM, 0, sse}
var palignr = encoding{"palignr", 0x66, 0xf3a0f, regRM, 0, sse}
var vpbroadcastb = encoding{"vpbroadcastb", 0x66, 0xf3878, regRM, 0, vexOnly}
var vpbroadcastw = encoding{"vpbroadcastw", 0x66, 0xf3879, regRM, 0, vexOnly}
var vpbroadcastd = encoding{"vpbroadcastd", 0x66, 0xf3858, regRM, 0, vexOnly}
var vpbroadcastq = encoding{"vpbroadcastq", 0x66, 0xf3859, regRM, 0, vexOnly}
var pmovsxbw = encoding{"pmovsxbw", 0x66, 0xf3820, regRM, 0, sse}
var pmovsxwd = encoding{"pmovsxwd", 0x66, 0xf3823, regRM, 0, sse}
var pmovsxdq = encoding{"pmovsxdq", 0x66, 0xf3825, regRM, 0, sse}
var pmovzxbw = encoding{"pmovzxbw", 0x66, 0xf3830, regRM, 0, sse}
var pmovzxwd = encoding{"pmovzxwd", 0x66, 0xf3833, regRM, 0, sse}
var pmovzxdq = encoding{"pmovzxdq", 0x66, 0xf3835, regRM, 0, sse}
var vpermq = encoding{"vpermq", 0x66, 0xf3a00, regRM, 0, vexOnly | alwaysWide}
var vpermd = encoding{"vpermd", 0x66, 0xf3836, regRM, 0, vexOnly}
var vextracti128 = encoding{"vextracti128", 0x66, 0xf3a39, rmReg, 0, vexOnly}
var vextractf128 = encoding{"vextractf128", 0x66, 0xf3a19, rmReg, 0, vexOnly}
var vinserti128 = encoding{"vinserti128", 0x66, 0xf3a38, regRM, 0, vexOnly}
var vinsertf128 = encoding{"vinsertf128", 0x66, 0xf3a18, regRM, 0, vexOnly}
var vperm2i128 = encoding{"vperm2i128", 0x66, 0xf3a46, regRM, 0, vexOnly}
var vperm2f128 = encoding{"vperm2f128", 0x66, 0xf3a06, regRM, 0, vexOnly}
var pinsrb = encoding{"pinsrb", 0x66, 0xf3a20, regRM, 0, sse}
var pinsrw = encoding{"pinsrw", 0x66, 0xfc4, regRM, 0, sse}
var pinsrd = encoding{"pinsrd", 0x66, 0xf3a22, regRM, 0, sse}
var pinsrq = encoding{"pinsrq", 0x66, 0xf3a22, regRM, 0, sse | alwaysWide}
var pextrb = encoding{"pextrb", 0x66, 0xf3a14, rmReg, 0, sse}
var pextrw = encoding{"pextrw", 0x66, 0xfc5, regRM, 0, sse}
var pextrd = encoding{"pextrd", 0x66, 0xf3a16, rmReg, 0, sse}
var pextrq = encoding{"pextrq", 0x66, 0xf3a16, rmReg, 0, sse | alwaysWide}
var movssMerge = encoding{"movss", 0xf3, 0xf10, regRM, 0, sse}
var fld = encoding{"fld", 0x0, 0xd9c0, inOpcode, 0, 0}
var fstp = encoding{"fstp", 0x0, 0xddd8, inOpcode, 0, 0}
var fadd = encoding{"fadd", 0x0, 0xd8c0, inOpcode, 0, 0}
var fsub = encoding{"fsub", 0x0, 0xd8e0, inOpcode, 0, 0}
var fmul = encoding{"fmul", 0x0, 0xd8c8, inOpcode, 0, 0}
var fdiv = encoding{"fdiv", 0x0, 0xd8f0, inOpcode, 0, 0}
var fnstsw = encoding{"fnstsw", 0x0, 0xdd, digitRM, 7, 0}
var fildl = encoding{"fildl", 0x0, 0xdb, digitRM, 0, 0}
var fildll = encoding{"fildll", 0x0, 0xdf, digitRM, 5, 0}
var flds = encoding{"flds", 0x0, 0xd9, digitRM, 0, 0}
var fldl = encoding{"fldl", 0x0, 0xdd, digitRM, 0, 0}
var fldt = encoding{"fldt", 0x0, 0xdb, digitRM, 5, 0}
var fistpl = encoding{"fistpl", 0x0, 0xdb, digitRM, 3, 0}
var fistpll = encoding{"fistpll", 0x0, 0xdf, digitRM, 7, 0}
var fstps = encoding{"fstps", 0x0, 0xd9, digitRM, 3, 0}
var fstpl = encoding{"fstpl", 0x0, 0xdd, digitRM, 3, 0}
var fstpt = encoding{"fstpt", 0x0, 0xdb, digitRM, 7, 0}
var ffree = encoding{"ffree", 0x0, 0xddc0, inOpcode, 0, 0}
var fucomip = encoding{"fucomip", 0x0, 0xdfe8, inOpcode, 0, 0}
var fldz = encoding{"fldz", 0x0, 0xd9ee, bare, 0, 0}
var fchs = encoding{"fchs", 0x0, 0xd9e0, bare, 0, 0}
var fabs = encoding{"fabs", 0x0, 0xd9e1, bare, 0, 0}
var fsqrt = encoding{"fsqrt", 0x0, 0xd9fa, bare, 0, 0}
var fnclex = encoding{"fnclex", 0x0, 0xdbe2, bare, 0, 0}
var fldcw = encoding{"fldcw", 0x0, 0xd9, digitRM, 5, 0}
var fnstcw = encoding{"fnstcw", 0x0, 0xd9, digitRM, 7, 0}
