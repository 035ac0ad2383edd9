import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

/** Writes the licences of the packages that end up inside these builds of esbuild. */
export function writeNotices(builds, outdir) {
  const used = builds.flatMap(({ metafile }) =>
    Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)),
  );
  const packages = new Set(used.flatMap((path) => /^(.*node_modules\/(?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
  const notices = [...packages].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`${name} ${version}`, ...files.map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim())].join(
      '\n\n',
    );
  });
  writeFileSync(
    `${outdir}/NOTICES.txt`,
    `These packages are bundled, in part, in this folder.\n\n${notices.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`,
  );
}
