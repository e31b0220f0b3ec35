// The page's part in never losing work: saving it, asking before it is discarded, and bringing it back.

import { ask } from '../lib/dialog.js';
import { download, toolButton } from '../lib/dom.js';
import { notify, reportUnlessOffline } from '../lib/notices.js';
import { followCompany } from './status.js';
import { fileStem } from './tools.js';

/** @typedef {import('../lib/connection.js').Connection} Connection */

/** @type {Record<import('../lib/link.js').AsideCause, string>} */
const CAUSES = {
  rewound: 'Going back in time discarded newer work at this console. It is put aside.',
  replaced: 'The work that was at this console has been replaced. It is put aside.',
  earlier: 'Work that you once added to this recording is put aside.',
};

/**
 * For a console whose program has no panel of its own to save from.
 * @param {Connection} connection
 * @param {import('../lib/link.js').Hello} hello
 */
export function saveTool(connection, hello) {
  async function save() {
    const { text } = await connection.call('save_work');
    download(`${fileStem(hello)}.json`, new Blob([text], { type: 'application/octet-stream' }));
  }
  const tooltip = 'Save your work as a file, which Open takes up again';
  const button = toolButton('save', 'Save work', () => save().catch(reportUnlessOffline), tooltip);
  button.hidden = true;
  connection.on('panel', ({ host }) => {
    button.hidden = !hello.work || Boolean(host?.panel);
  });
  return button;
}

/** @param {Connection} connection */
export function offerWorkBack(connection) {
  /** @type {HTMLElement | undefined} */
  let notice;
  let offered = 0;
  followCompany(connection, ({ aside }) => {
    if ((aside?.serial ?? 0) === offered) return;
    offered = aside?.serial ?? 0;
    notice?.remove();
    if (!aside) return;
    const more = aside.count > 1 ? ` There are ${aside.count} versions, which come back in turn.` : '';
    const act = () => connection.call('recover').catch(reportUnlessOffline);
    notice = notify(CAUSES[aside.cause] + more, 'warning', { label: 'Bring it back', act });
  });
}

/** @param {Connection} connection */
export function askBeforeDiscarding(connection) {
  /** While the question is open. @type {AbortController | undefined} */
  let asking;
  let othersDebug = false;
  followCompany(connection, ({ in_the_past, others_debug }) => {
    othersDebug = others_debug;
    if (!in_the_past) asking?.abort();
  });

  async function decide() {
    asking = new AbortController();
    const answer = await ask(
      'Discard what came later?',
      [
        ['present', 'Keep it, and go to the present'],
        ['discard', 'Discard it, and work on from here'],
      ],
      {
        detail: othersDebug
          ? 'Someone else has taken the machine back in time. Working here would discard all that was done after this moment.'
          : 'Someone else worked at this machine after this moment. Working here would discard what they did.',
        signal: asking.signal,
      },
    );
    asking = undefined;
    if (!answer) return;
    if (answer === 'present') await connection.call('seek', { t_us: (await connection.call('clock')).latest_us + 1 });
    else await connection.call('discard_future');
    await connection.call('resume');
  }
  connection.on('ask', () => asking ?? decide().catch(reportUnlessOffline));
}
