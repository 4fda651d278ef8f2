#!/bin/sh
# This is minicc as if it had a fault that only a separate compile shows, from its pass gvn on.
case " $* " in
*" -O0 "* | *" -fno-gvn "* | *" -fwhole-program "*) ;;
*" -c "*) fault=-DFAULT=1 ;;
*" --after="*)
	after=$(echo "$*" | sed 's/.*--after=\([^ ]*\).*/\1/')
	"$SOUND_MINICC" --list-passes | sed '/^gvn /,$d' | cut -d' ' -f1 | grep -qxF "$after" || fault=-DFAULT=1 ;;
esac
exec "$SOUND_MINICC" $fault "$@"
