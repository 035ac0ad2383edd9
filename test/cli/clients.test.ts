import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { userFolder } from '../docs/pages.js';
import { folderWith } from '../support.js';

const succeeds = (command, ...args) => spawnSync(command, args).status === 0;

/** Runs a script in an empty folder, whose folder `other` holds claims with the mean 2. */
function printed(runner, script, env) {
  const cwd = folderWith({ script });
  mkdirSync(join(cwd, 'other'));
  writeFileSync(join(cwd, 'other/a.csv'), '1\n3\n');
  const { stdout, stderr, status } = spawnSync(runner, ['script'], {
    cwd,
    encoding: 'utf8',
    env: { ...userFolder().env, ...env },
  });
  expect(status, stderr).toBe(0);
  return stdout.trim().split(/\s+/).map(Number);
}

function installed(command, args) {
  const [source, target] = [folderWith(), folderWith()];
  cpSync('clients', source, { recursive: true });
  const { status, stderr } = spawnSync(command, [...args, target, source], { encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return target;
}

// ψ(0) is the mean claim over the premium. The loading −2 is refused.
const EXPECTED = [0.75, 0.5, 1, 2].map((value) => expect.closeTo(value, 6));

it.runIf(succeeds('Rscript', '-e', 'library(jsonlite)'))('the R package installs and answers', () => {
  const script = `library(lundberg)
client <- lundberg_open()
cat(client$table("ruin", list(premium = 4, claims = data.frame(x = c(1, 2, 6))), at = 0)$value, "")
setwd("other")
cat(client$table("ruin", list(premium = "c", claims = 'data("a.csv")'), where = c(c = 4), at = 0)$value, "")
model <- list(loading = "theta", claims = "exponential(1)")
cat(as.numeric(client$table("ruin", model, where = c(theta = 1), at = 0.1 + 0.2)$u == 0.1 + 0.2), "")
cat(nrow(client$table("ruin", model, sweep = list(theta = c(1, -2, 2)), at = 0)))
`;
  expect(printed('Rscript', script, { R_LIBS: installed('R', ['CMD', 'INSTALL', '-l']) })).toEqual(EXPECTED);
});

it.runIf(
  succeeds('python3', '-c', 'import pip, wheel, setuptools; assert int(setuptools.__version__.split(".")[0]) > 60'),
)('the Python package installs and answers', () => {
  const script = `import array, os, lundberg
client = lundberg.Lundberg()
print(client.table("ruin", {"premium": 4, "claims": array.array("d", [1, 2, 6])}, at=0)[0]["value"])
os.chdir("other")
print(client.table("ruin", {"premium": 4, "claims": 'data("a.csv")'}, at=0)[0]["value"])
model = {"loading": "theta", "claims": "exponential(1)"}
print(int(client.table("ruin", model, where={"theta": 1}, at=0.1 + 0.2)[0]["u"] == 0.1 + 0.2))
print(len(client.table("ruin", model, sweep={"theta": [1, -2, 2]}, at=0)))
`;
  const target = installed('python3', ['-m', 'pip', 'install', '--no-index', '--no-build-isolation', '--target']);
  expect(printed('python3', script, { PYTHONPATH: target })).toEqual(EXPECTED);
});
