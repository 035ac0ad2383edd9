// Runs the command with the arguments given, or else the README's first example.
if (process.argv.length <= 2) {
  const claims = '1/2 * exponential(3) + 1/2 * exponential(7)';
  process.argv.push('ruin', '--premium', '1', '--rate', '3', '--claims', claims, '--format', 'latex');
}
// npm runs scripts in the package's folder, but paths are typed relative to where the user stands.
process.chdir(process.env.INIT_CWD ?? '.');
await import('../dist/command/lundberg.js');
