import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { freePort, startDaemon, tempFolder } from '../../jobs/testing/start-daemon';
import { until } from '../../jobs/testing/until';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';
const NOBODY = 65534;

/** A PostgreSQL of its own. With a certificate it also speaks TLS. */
export async function startPostgres() {
  const [port, folder] = [await freePort(), tempFolder()];
  const [version] = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES) : [];
  const program = (name) => (version ? join(DEBIAN_POSTGRES, version, 'bin', name) : name);
  // It refuses to run as root.
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY, cwd: folder } : { cwd: folder };
  if (user.uid) chownSync(folder, NOBODY, NOBODY);
  execFileSync(program('initdb'), ['-D', folder, '-U', 'postgres', '-A', 'trust', '--no-sync'], user);
  const certificate = ['-subj', '/CN=localhost', '-keyout', 'server.key', '-out', 'server.crt'];
  execFileSync('openssl', ['req', '-x509', '-nodes', '-newkey', 'rsa:2048', ...certificate], {
    ...user,
    stdio: 'ignore',
  });
  const settings = ['-h', '127.0.0.1', '-p', `${port}`, '-k', folder, '-F', '-c', 'ssl=on'];
  await startDaemon(program('postgres'), ['-D', folder, ...settings], port, user);

  const url = `postgresql://postgres@127.0.0.1:${port}/postgres`;
  async function query(sql) {
    const client = new pg.Client(url);
    await client.connect();
    return client.query(sql).finally(() => client.end());
  }
  await until('PostgreSQL takes queries', () => query('select 1').catch(() => false));
  // Newer versions put a random key in each dump.
  const dump = () =>
    execFileSync(program('pg_dump'), [url], { encoding: 'utf8' }).replace(/^\\.*restrict .*/gm, '');
  return { url, query, dump };
}

export async function startMariadb() {
  const [port, folder] = [await freePort(), tempFolder()];
  const shared = ['--no-defaults', `--datadir=${folder}`, ...(process.getuid() === 0 ? ['--user=root'] : [])];
  execFileSync('mariadb-install-db', [...shared, '--auth-root-authentication-method=normal'], {
    stdio: 'ignore',
  });
  const address = ['--bind-address=127.0.0.1', `--port=${port}`, `--socket=${folder}/socket`];
  await startDaemon('mariadbd', [...shared, ...address], port);

  const url = `mysql://root@127.0.0.1:${port}/test`;
  async function query(sql) {
    const connection = await mysql.createConnection(url);
    return connection.query(sql).finally(() => connection.end());
  }
  const whole = ['--no-defaults', '-h127.0.0.1', `-P${port}`, '-uroot', '--skip-dump-date', 'test'];
  return { url, query, dump: () => execFileSync('mariadb-dump', whole, { encoding: 'utf8' }) };
}

export async function startMongo() {
  const [port, folder] = [await freePort(), tempFolder()];
  await startDaemon(
    'mongod',
    ['--dbpath', folder, '--bind_ip', '127.0.0.1', '--port', `${port}`, '--nounixsocket'],
    port,
  );
  return { url: `mongodb://127.0.0.1:${port}/shop` };
}
