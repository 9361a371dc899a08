import { RUN_VARIABLE } from "../../../wrap/process/tracking.ts"

/**
 * Reads lines `+<key>:<id>` and `-<key>`. The key is a program's pid, or for one that is about to start its run's id.
 * The input ends when the driver does, however that dies. It then ends the runs that are left, with two seconds between
 * SIGTERM and SIGKILL, and ends itself as soon as they have.
 *
 * `look` finds their processes by the rules of `Family`, and without /proc only their groups. It lists what is to be
 * signalled in `living`, a program's group as a whole. In a line of `stat`, after the name, field 1 is the state, 2 the
 * parent, 3 the group, 4 the session, 18 the number of threads and 20 the start time.
 */
export const WATCHDOG_SCRIPT: string = `
trap '' HUP INT TERM
export LC_ALL=C

runs=' '
while read -r line; do
  key=\${line#?}
  case $line in
    +*) runs="$runs$key " ;;
    -*) case $runs in *" $key:"*) rest=\${runs#* $key:}; runs="\${runs%% $key:*} \${rest#* }" ;; esac ;;
  esac
done
[ "$runs" = ' ' ] && exit

groups=' ' ids=
for run in $runs; do
  key=\${run%:*} id=\${run#*:}
  [ "$key" = "$id" ] || groups="$groups$key "
  [ -z "$id" ] || ids="$ids\${ids:+|}$id"
done
sessions=$groups members=' '
self=$(exec /bin/sh -c 'echo $PPID')

has() { case $1 in *"$2"*) ;; *) false ;; esac; }

gather() {
  living=' '
  IFS='
'
  for stat in $table; do
    IFS=' '
    pid=\${stat%% *}
    set -- \${stat##*) }
    if ! has "$members" " $pid:\${20} "; then
      has "$sessions" " $4 " || has "$parents" " $2 " || has "$tagged" "/proc/$pid/" || continue
      members="$members$pid:\${20} "
      [ "$4" = "$pid" ] && sessions="$sessions$pid "
    fi
    has "$parents" " $pid " || parents="$parents$pid "
    [ "$1" = Z ] && [ "\${18}" = 1 ] && continue
    has "$groups" " $3 " && pid=-$3
    has "$living" " $pid " || living="$living$pid "
  done
}

look() {
  if read -r stat < /proc/self/stat && [ "\${stat%% *}" = "$self" ]; then
    set +f
    tagged=\${ids:+$(grep -lE "${RUN_VARIABLE}=($ids)([^[:alnum:]-]|$)" /proc/[0-9]*/environ)}
    table=$(cat /proc/[0-9]*/stat)
    set -f
    parents=' ' before=
    while [ "$before" != "$parents" ]; do before=$parents; gather; done
  else
    living=' '
    for group in $groups; do kill -s 0 -- "-$group" && living="$living-$group "; done
  fi
  [ "$living" != ' ' ]
}

look || exit
kill -s TERM -- $living
kill -s CONT -- $living
sleep 2 &
grace=$!
while sleep 0.05; kill -s 0 $grace; do
  look || { kill -s KILL $grace; wait; }
done
for round in 1 2 3 4 5 6 7 8 9 10; do
  look || exit
  kill -s KILL -- $living
  sleep 0.05
done
`
