import { execFile, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { installSystemPackage, onPath } from '../../scripts/system-package.js';

const PACKAGES = ['slurmctld', 'slurmd', 'slurm-client', 'munge'];

function install() {
  const daemons = ['slurmctld', 'slurmd', 'munged'];
  if (onPath('sbatch') && daemons.every((name) => onPath(name) || fs.existsSync(`/usr/sbin/${name}`))) return;
  if (!installSystemPackage(...PACKAGES))
    throw new Error(`This test needs the packages ${PACKAGES.join(', ')}.`);
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** The daemons listen on every address or on that of the machine's name, so the name must be loopback's. */
async function onLoopback(command) {
  const renamed = ['unshare', '--uts', 'sh', '-c', 'hostname localhost && exec "$@"', 'sh'];
  if (spawnSync(renamed[0], [...renamed.slice(1), 'true']).status === 0) return [...renamed, ...command];
  if ((await lookup(hostname(), 4)).address.startsWith('127.')) return command;
  throw new Error("This test needs root, or the machine's name to resolve to loopback.");
}

const configuration = (home, user, [controllerPort, nodePort]) => `ClusterName=private
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${user}
SlurmdUser=${user}
AuthType=auth/munge
AuthInfo=socket=${home}/munge.socket,cred_expire=10
StateSaveLocation=${home}/state
SlurmdSpoolDir=${home}/spool
SlurmctldPidFile=${home}/slurmctld.pid
SlurmdPidFile=${home}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=15
MaxArraySize=4
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=node Default=YES State=UP
`;

/** A cluster of one node with two cores, with its own configuration, key and ports. `env` reaches it. */
export async function startSlurm() {
  install();
  const ports = await freePorts(2);
  const home = fs.mkdtempSync(join(tmpdir(), 'slurm-'));
  const [program, ...args] = await onLoopback(['sh', join(import.meta.dirname, 'slurm-daemons.sh'), home]);
  for (const name of ['state', 'spool']) fs.mkdirSync(join(home, name));
  fs.writeFileSync(join(home, 'munge.key'), randomBytes(128), { mode: 0o600 });
  fs.writeFileSync(join(home, 'slurm.conf'), configuration(home, userInfo().username, ports));
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(SLURM|SBATCH|MORAINE_CACHE)_/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), SLURM_CONF: join(home, 'slurm.conf') };

  const daemons = spawn(program, args, { env, detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
  const ended = once(daemons, 'exit');
  const stop = async () => void (daemons.stdin.end(), await ended);
  const run = async (command, ...words) => (await promisify(execFile)(command, words, { env })).stdout.trim();
  const deadline = Date.now() + 90_000;
  while ((await run('sinfo', '--noheader', '--format=%T').catch(() => '')) !== 'idle') {
    if (Date.now() > deadline) {
      const log = fs.readFileSync(join(home, 'daemons.log'), 'utf8');
      await stop();
      throw new Error(`Slurm did not start:\n${log}`);
    }
    await sleep(200);
  }
  return { env, ports, run, stop };
}
