/* Linux: the two halves of a device's number. */
#ifndef _SYS_SYSMACROS_H
#define _SYS_SYSMACROS_H

static __inline unsigned __major(unsigned long __d) { return (__d >> 32 & ~0xfffU) | (__d >> 8 & 0xfff); }
static __inline unsigned __minor(unsigned long __d) { return (__d >> 12 & ~0xffU) | (__d & 0xff); }
static __inline unsigned long __major_bits(unsigned long __n) { return (__n & ~0xfffU) << 32 | (__n & 0xfff) << 8; }
static __inline unsigned long __minor_bits(unsigned long __n) { return (__n & ~0xffU) << 12 | (__n & 0xff); }

#define major(device) __major(device)
#define minor(device) __minor(device)
#define makedev(high, low) (__major_bits(high) | __minor_bits(low))

#endif
