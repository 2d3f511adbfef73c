/* philosophers.mssr for Spin: each fork is a process, and every message is a rendezvous. */
#define N 12

mtype = { take, put };
chan left[N] = [0] of { mtype };
chan right[N] = [0] of { mtype };

proctype Fork(chan one; chan other) {
  do
  :: one ? take -> one ? put
  :: other ? take -> other ? put
  od
}

proctype Dine(chan first; chan second) {
  do
  :: first ! take; second ! take; first ! put; second ! put
  od
}

init {
  byte i;
  atomic {
    for (i : 0 .. N - 1) {
      run Fork(left[i], right[i]);
      if
      :: i < N - 1 -> run Dine(left[i], right[i + 1])
      :: else -> run Dine(right[0], left[i])
      fi
    }
  }
}
