import { run, succeeds } from './command';

/** Installs Debian packages as root. Anyone else gets `advice`. */
export function installPackages(packages: readonly string[], advice: string): void {
  if (process.getuid?.() !== 0 || !succeeds('apt-get', ['--version'])) {
    throw new Error(`This suite needs ${packages.join(' and ')}, which it installs only as root with apt-get. ${advice}`);
  }
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update'], { env });
  run('apt-get', ['install', '--yes', '--no-install-recommends', ...packages], { env });
}
