import { installedNodes } from '../../../node-versions/installed-nodes';
import { runCommand } from '../cli/testing/start-command';
import { closedPort, scanInFull, snapshot } from '../loading/testing/drive-project';
import { writeProject } from '../loading/testing/write-project';

const IMPORTS = {
  module: `
    import { writeFileSync } from 'node:fs';
    import express from 'express';
    import pg from 'pg';
    import notes from './notes.js';`,
  commonjs: `
    const { writeFileSync } = require('node:fs');
    const express = require('express');
    const pg = require('pg');
    const notes = require('./notes');`,
};

/** It writes a file, and adds its route only after a query that a scan has to get past. */
function writeApp(type, language) {
  const format = language === 'ts' ? 'module' : type;
  const text = language === 'ts' ? 'text: string' : 'text';
  return writeProject({
    'package.json': { type },
    [`notes.${language}`]: `
      const shout = (${text}) => text.toUpperCase();
      ${format === 'module' ? 'export default' : 'module.exports ='} (request, response) => response.json({ text: shout(request.params.id) });`,
    [`server.${language}`]: `${IMPORTS[format]}
      async function main() {
        writeFileSync('started', '');
        if (process.env.DB_PORT) {
          const client = new pg.Client({ host: '127.0.0.1', port: Number(process.env.DB_PORT) });
          await client.connect();
          await client.query('select 1');
        }
        express().get('/notes/:id', notes).listen(3000);
      }
      main();`,
  });
}

describe.each(installedNodes())('on Node $major', ({ node }) => {
  test.each([
    ['module', 'js'],
    ['module', 'ts'],
    ['commonjs', 'js'],
    ['commonjs', 'ts'],
  ])('a %s app in %s is scanned under the seal, and called', async (type, language) => {
    const cwd = writeApp(type, language);
    const before = snapshot(cwd);

    const report = await scanInFull(cwd, { node, env: { DB_PORT: await closedPort() } });
    expect(report).toMatchObject({ mode: 'sealed', routes: ['GET /notes/:id'], stderr: '' });
    expect(snapshot(cwd)).toEqual(before);

    const { code, stdout, stderr } = await runCommand(['call', 'notes.get', '--id', 'a'], { cwd, node });
    expect({ code, stderr, stdout: JSON.parse(stdout) }).toEqual({
      code: 0,
      stderr: '',
      stdout: { text: 'A' },
    });
  });
});
