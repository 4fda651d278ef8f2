/* glibc's header of this name wraps error() in inline functions that need
   __builtin_va_arg_pack. The plain declarations in <error.h> do the same job. */
