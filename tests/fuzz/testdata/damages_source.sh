#!/bin/sh
# This is minicc as if its pass gvn had a fault: it runs $DAMAGE on the source whenever that pass would run.
case " $* " in
*" -O0 "* | *" -fno-gvn "* | *" --list-passes "*) exec "$SOUND_MINICC" "$@" ;;
esac
for arg; do
	shift
	case $arg in
	--after=*) "$SOUND_MINICC" --list-passes | sed '/^gvn /,$d' | cut -d' ' -f1 | grep -qxF "${arg#--after=}" && early=yes ;;
	*.c) source=$arg; continue ;;
	esac
	set -- "$@" "$arg"
done
if [ $early ]; then cp "$source" faulty.c; else eval "$DAMAGE" <"$source" >faulty.c || exit; fi
exec "$SOUND_MINICC" "$@" faulty.c
