import { useState, type ReactNode } from 'react';
import type { Recipient } from '../donations/recipient.js';
import { SelectField, TextField } from '../forms/fields.js';
import { messageOf } from '../screen/message-of.js';
import { download } from './download.js';

const GIFTS = 'donations';

export function DownloadForm({
  recipient,
  kinds,
}: {
  recipient?: Recipient;
  kinds: string[];
}): ReactNode {
  const [kind, setKind] = useState(recipient ? GIFTS : (kinds[0] ?? GIFTS));
  const [from, setFrom] = useState('');
  const [to, setTo] = useState('');
  const [isBusy, setIsBusy] = useState(false);
  const [failure, setFailure] = useState<string>();

  async function start(): Promise<void> {
    if (isBusy) return;
    const days = Object.entries(kind === GIFTS ? { from, to } : {}).filter(([, day]) => day);
    setIsBusy(true);
    setFailure(undefined);
    try {
      const choices = { ...recipient?.exportChoice, ...Object.fromEntries(days) };
      await download(kind, choices, `${[kind, ...days.flat()].join('-')}.csv`);
    } catch (error) {
      setFailure(messageOf(error));
    } finally {
      setIsBusy(false);
    }
  }

  return (
    <form
      className="panel stack"
      aria-labelledby="download-heading"
      onSubmit={(event) => {
        event.preventDefault();
        void start();
      }}
    >
      <h2 id="download-heading">{recipient ? 'Download its gifts' : 'Download'}</h2>
      <div className="filters">
        {!recipient && (
          <SelectField
            label="Records"
            options={Object.fromEntries(
              kinds.map((each) => [each, each.charAt(0).toUpperCase() + each.slice(1)]),
            )}
            value={kind}
            onChange={setKind}
          />
        )}
        {kind === GIFTS && (
          <>
            <TextField type="date" label="From" max="9999-12-31" value={from} onChange={setFrom} />
            <TextField
              type="date"
              label="To"
              min={from}
              max="9999-12-31"
              value={to}
              onChange={setTo}
            />
          </>
        )}
      </div>
      <p className="quiet">
        The file is CSV, which opens in a spreadsheet and imports back.
        {kind === GIFTS &&
          ' It holds donors’ names. Both days are included, and with neither you get every gift.'}
      </p>
      <div className="next">
        {failure && (
          <p className="notice" role="alert">
            {failure}
          </p>
        )}
        <button type="submit" className="button" aria-disabled={isBusy}>
          {isBusy ? 'Downloading…' : 'Download'}
        </button>
      </div>
    </form>
  );
}
