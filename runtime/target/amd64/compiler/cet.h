/* For assembly files: _CET_ENDBR is a landing pad, and the object claims what -fcf-protection asks for. */
#if !defined _CET_H && defined __ASSEMBLER__
#define _CET_H

#if defined __CET__ && __CET__ & 1
#define _CET_ENDBR endbr64
#else
#define _CET_ENDBR
#endif

#ifdef __CET__
    .pushsection .note.gnu.property, "a", @note
    .p2align 3
    .long 4, 16, 5 /* the sizes of the owner's name and of the property, and NT_GNU_PROPERTY_TYPE_0 */
    .asciz "GNU"
    .long 0xc0000002, 4, __CET__, 0 /* GNU_PROPERTY_X86_FEATURE_1_AND, its size, its value and padding */
    .popsection
#endif

#endif
