// The Sigma 5 beside the 7580: a tape of our own, the typewriter, the panel and the debugger.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { BINARY, button, openConsole, scratchFile, serve, until, untilText } from './harness.js';

/** Reads the second record to X'100', and runs it. */
const BOOTSTRAP = `
         ORG      X'2A'
         LI,0     DA(READ)
         SIO,0    *X'25'
         TIO,0    *X'25'
         BCS,12   $-1
         B        X'100'
         BOUND    8
READ     DATA     X'02000000'+BA(X'100'),X'02001000'
`;

/** It greets as Xerox's library does, and then takes every line. INTERRUPT draws a line as long as the sense switches say. */
const PROGRAM = `
         ORG      X'100'
         LW,1     L(X'0F000000'+PANEL)
         STW,1    X'5D'
         LI,1     X'10'
         WD,1     X'1200'
         LI,0     DA(GREET)
         SIO,0    1
         WAIT
         B        $-1
SHOW     RD,0     0
         STCF     1
         SLS,1    -12
         AWM,1    TOP+1
         LW,1     L(X'C0000000'+TOP)
         WD,1     X'BC00'
         LPSD,3   PANEL
         BOUND    8
PANEL    DATA     0,0,SHOW,0
GREET    DATA     X'05000000'+BA(TITLE),X'20000000'+34
         DATA     X'86000400'+BA(TOP),X'20000050'
         DATA     X'08000000'+DA($-2),0
TITLE    TEXT     'SIGMA  5-7 DIAGNOSTIC LIBRARY <B>'
         ORG      TITLE+8
         DATA     X'15600000'
TOP      MOVE     0,500
         LINE     0,500
         BRANCH   TOP,CYCLE
`;

function tapeOf(t, ...sources) {
  const records = sources.flatMap((source) => {
    const path = scratchFile(t, 'record.s', source);
    execFileSync(BINARY, ['asm', path, '-o', `${path}.bin`], { stdio: 'pipe' });
    const [record, length] = [readFileSync(`${path}.bin`), Buffer.alloc(4)];
    length.writeUInt32LE(record.length);
    return [length, record, length];
  });
  return scratchFile(t, 'ours.tap', Buffer.concat([...records, Buffer.alloc(4)]));
}

test('a tape boots, and is worked from the typewriter and the panel', async (t) => {
  const screen = await openConsole(t, await serve(t, [tapeOf(t, BOOTSTRAP, PROGRAM)]), { webgl: false });
  const { page } = screen;
  const [paper, field] = [
    page.getByRole('log', { name: "The typewriter's paper" }),
    page.getByLabel('Type on the typewriter'),
  ];
  await untilText(paper, /LIBRARY <B\n-$/);
  await button(page, 'GRAPH DISPL').click();
  await untilText(paper, /-GRAPH DISPL\n$/);

  await field.fill('<i>{');
  await field.press('Enter');
  await page.getByText('has no key `{`').waitFor();
  assert.equal(await field.inputValue(), '<i>{');
  await field.press('Backspace');
  await button(page, 'Send').click();
  await untilText(paper, /\n<I>$/);
  await screen.call('sigma_type', { text: `${'\n'.repeat(40)}end` });
  await untilText(paper, /END$/);
  assert.ok(
    await paper.evaluate(
      (sheet) => sheet.scrollTop > 0 && sheet.scrollTop + sheet.clientHeight + 2 > sheet.scrollHeight,
    ),
  );
  await button(page, 'Copy').click();
  assert.match(await page.evaluate(() => String(getSelection())), /^SIGMA.*END$/s);

  await page.getByRole('switch', { name: 'Sense 1' }).click();
  await button(page, 'Interrupt').click();
  const [line] = await until(async () => (await screen.drawn()).length > 0 && screen.drawn());
  assert.deepEqual(line.to, [512, 500]);
  await button(page, 'Load').click();
  await untilText(paper, /\n-$/);
});

test("the debugger breaks on the appendix's program, and steps through it", async (t) => {
  const { page, call } = await openConsole(t, await serve(t, ['appendix']), { webgl: false });
  await button(page, 'Debugger').click();
  await page.getByPlaceholder('address').fill('203');
  await page.keyboard.press('Enter');
  await until(async () => (await call('breakpoints')).addresses.length === 1);
  await button(page, 'Load').click();
  await untilText(page.locator('#debugger .current'), /LW,10 +CX1/);
  for (const next of [/SLS,10/, /OR,10 +CY1/]) {
    await button(page, 'Step forward').click();
    await untilText(page.locator('#debugger .current'), next);
  }
  // 100, shifted ten places.
  await untilText(page.locator('#debugger .readout'), /R10\s*00019000/);
});
