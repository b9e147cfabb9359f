#!/bin/sh
# Runs a private Slurm in the folder $1 until standard input closes, which it does however the test ends.
cd "$1" || exit 1
PATH=$PATH:/usr/sbin
trap '' INT HUP PIPE
exec >daemons.log 2>&1

munged --foreground --force --socket="$1/munge.socket" --key-file="$1/munge.key" \
  --pid-file="$1/munge.pid" --log-file="$1/munge.log" --seed-file="$1/munge.seed" &
munge=$!
for _ in $(seq 300); do [ -S munge.socket ] || sleep 0.1; done
slurmctld -D &
controller=$!
slurmd -D -N node &
node=$!

cat >/dev/null

# A job's processes are in a session of their own, and would outlive the daemons.
timeout 10 scancel --me
for _ in $(seq 100); do
  [ -n "$(timeout 5 squeue --noheader)" ] || break
  sleep 0.2
done
kill -KILL "$node" "$controller" "$munge"
wait
cd / && rm -rf "$1"
