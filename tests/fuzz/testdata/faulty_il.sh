#!/bin/sh
# This is minicc as if its pass gvn had a fault that no executable shows.
case " $* " in
*" --after="*)
	after=$(echo "$*" | sed 's/.*--after=\([^ ]*\).*/\1/')
	"$SOUND_MINICC" --list-passes | sed '/^gvn /,$d' | cut -d' ' -f1 | grep -qxF "$after" || fault=-DFAULT=1 ;;
esac
exec "$SOUND_MINICC" $fault "$@"
