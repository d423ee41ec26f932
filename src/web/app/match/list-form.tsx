import { useState, type ReactNode } from 'react';
import { LIST_LIMITS, type ListSheet } from '../../../features/matching/list-sheet.js';
import { Field, LongTextField } from '../forms/fields.js';
import { messageOf } from '../screen/message-of.js';
import { pastedFile, readList } from './read-list.js';

export interface Source {
  fileName: string;
  sheets: ListSheet[];
}

interface Props {
  text: string;
  onText: (text: string) => void;
  onRead: (source: Source) => void;
}

/** Takes pasted names, or a file. */
export function ListForm({ text, onText, onRead }: Props): ReactNode {
  const [isBusy, setBusy] = useState(false);
  const [errors, setErrors] = useState<{ text?: string; file?: string }>({});

  function read(from: 'text' | 'file', file: Blob, fileName: string): void {
    if (isBusy) return;
    setBusy(true);
    setErrors({});
    readList(file)
      .then((sheets) => onRead({ fileName, sheets }))
      .catch((error: unknown) => setErrors({ [from]: messageOf(error) }))
      .finally(() => setBusy(false));
  }

  return (
    <form
      className="panel stack"
      aria-busy={isBusy}
      onSubmit={(event) => {
        event.preventDefault();
        if (text.trim() === '') setErrors({ text: 'Paste some names, or choose a file.' });
        else read('text', pastedFile(text), 'names');
      }}
    >
      <LongTextField
        label="Names"
        hint="One on each line, or cells copied from a spreadsheet. A postcode or a website tells namesakes apart."
        error={errors.text}
        value={text}
        onChange={onText}
      />
      <p>
        <button className="button primary" aria-disabled={isBusy}>
          {isBusy ? 'Reading…' : 'Continue'}
        </button>
      </p>
      <Field
        label="Or a file"
        hint={`CSV, TSV, XLSX or ODS, of up to ${LIST_LIMITS}. The server reads it and keeps nothing.`}
        error={errors.file}
      >
        {(control) => (
          <input
            {...control}
            type="file"
            accept=".csv,.tsv,.txt,.xlsx,.ods"
            onChange={({ target }) => {
              const [file] = target.files ?? [];
              if (file) read('file', file, file.name);
              // So that the same file can be chosen again, once it is mended.
              target.value = '';
            }}
          />
        )}
      </Field>
    </form>
  );
}
