import { useApolloClient } from '@apollo/client/react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { whole } from '../../common/format.js';
import { ImportFileDocument, type ImportResultFragment } from '../api.generated.js';
import type { Recipient } from '../donations/recipient.js';
import { Field } from '../forms/fields.js';
import { randomKey } from '../forms/random-key.js';
import { donationsPath, historyPath } from '../paths.js';
import { messageOf } from '../screen/message-of.js';
import { ImportChoices, inputOf, NO_CHOICES, type Choices } from './import-choices.js';
import { ImportProgress } from './import-progress.js';
import { ImportResult } from './import-result.js';

const MEGABYTE = 1024 * 1024;
const WHOLE_OR_NOT =
  'An import is kept whole or not at all. Check the file again to see what is here.';

interface Answer {
  result: ImportResultFragment;
  /** What it is the answer to. */
  choices: Choices;
  dryRun: boolean;
}

interface Running {
  key: string;
  dryRun: boolean;
  stop: AbortController;
}

/** Offers the import only while it shows a dry run of the very same file and choices. */
export function ImportForm({
  recipient,
  mostBytes,
}: {
  recipient?: Recipient;
  mostBytes: number;
}): ReactNode {
  const client = useApolloClient();
  const [file, setFile] = useState<File>();
  const [choices, setChoices] = useState(NO_CHOICES);
  const [answer, setAnswer] = useState<Answer>();
  const [running, setRunning] = useState<Running>();
  const [failure, setFailure] = useState<string>();
  const [lacksFile, setLacksFile] = useState(false);
  const results = useRef<HTMLDivElement>(null);
  useEffect(() => results.current?.focus(), [answer]);
  useEffect(() => {
    if (!running || running.dryRun) return undefined;
    // Closing the page would stop the import.
    const warn = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [running]);

  const limit =
    mostBytes % MEGABYTE === 0 ? `${mostBytes / MEGABYTE} MB` : `${whole(mostBytes)} bytes`;
  const isTooLarge = file !== undefined && file.size > mostBytes;
  const change = (changes: Partial<Choices>): void => setChoices({ ...choices, ...changes });

  async function send(dryRun: boolean): Promise<void> {
    setLacksFile(!file);
    if (!file || isTooLarge || running) return;
    const started = { key: randomKey(), dryRun, stop: new AbortController() };
    setRunning(started);
    setFailure(undefined);
    try {
      const { data } = await client.mutate({
        mutation: ImportFileDocument,
        variables: {
          input: { ...inputOf(choices, recipient), file, dryRun, progressKey: started.key },
        },
        fetchPolicy: 'no-cache',
        context: { fetchOptions: { signal: started.stop.signal } },
      });
      const result = data?.fileImport;
      // With no table, the file was not read, and what is shown of it still holds.
      if (result?.tables.length) setAnswer({ result, choices, dryRun });
      else setFailure(result?.userErrors.map(({ message }) => message).join(' '));
    } catch (error) {
      const cause = started.stop.signal.aborted ? 'Stopped.' : messageOf(error);
      setFailure(dryRun ? cause : `${cause} ${WHOLE_OR_NOT}`);
      if (!dryRun) setAnswer(undefined);
    } finally {
      setRunning(undefined);
    }
  }

  const isCurrent = answer?.choices === choices;
  const summary = isCurrent ? answer.result.summary : null;
  const mayImport = summary && answer?.dryRun;
  const fileError = isTooLarge
    ? `This file is larger than the limit of ${limit}. Zip it, or split it.`
    : lacksFile && !file
      ? 'Choose a file.'
      : undefined;

  return (
    <form
      className="panel stack"
      aria-labelledby="import-heading"
      onSubmit={(event) => {
        event.preventDefault();
        void send(true);
      }}
    >
      <h2 id="import-heading">Import a file</h2>
      <div className="columns">
        <Field
          label="File"
          error={fileError}
          hint={`CSV, XLSX or ODS, or a zip, of up to ${limit}. You see what it would do before anything is saved.`}
        >
          {(control) => (
            <input
              {...control}
              type="file"
              disabled={running !== undefined}
              onChange={({ target }) => {
                setFile(target.files?.[0]);
                setAnswer(undefined);
                setFailure(undefined);
                change({ columns: new Map() });
              }}
            />
          )}
        </Field>
        <ImportChoices choices={choices} onChange={change} recipient={recipient} />
      </div>
      {answer && (
        <div className="stack result" ref={results} tabIndex={-1}>
          <ImportResult
            result={answer.result}
            dryRun={answer.dryRun}
            columns={choices.columns}
            onColumn={(heading, field) =>
              change({ columns: new Map(choices.columns).set(heading, field) })
            }
          />
        </div>
      )}
      <div className="next">
        {failure && (
          <p className="notice" role="alert">
            {failure}
          </p>
        )}
        {running && <ImportProgress progressKey={running.key} dryRun={running.dryRun} />}
        {answer && !isCurrent && !running && (
          <p className="notice warning" role="status">
            Check the file again to see what your changes do.
          </p>
        )}
        {isCurrent && !summary && !recipient && !choices.source && (
          <p className="notice warning">
            A statement or a sheet of gifts is known only once it has a source and a charity.
          </p>
        )}
        {mayImport && (
          <button
            type="button"
            className="button primary"
            aria-disabled={!!running}
            onClick={() => void send(false)}
          >
            Import
          </button>
        )}
        {summary && !mayImport && (
          <Link
            className="button primary"
            to={recipient ? donationsPath(recipient) : historyPath()}
          >
            {recipient ? 'See the donations' : 'See the history'}
          </Link>
        )}
        <button
          type="submit"
          className={summary ? 'button' : 'button primary'}
          aria-disabled={!!running}
        >
          {answer ? 'Check again' : 'Check the file'}
        </button>
        {running && (
          <button type="button" className="button" onClick={() => running.stop.abort()}>
            Stop
          </button>
        )}
      </div>
    </form>
  );
}
