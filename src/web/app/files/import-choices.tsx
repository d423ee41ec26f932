import type { ReactNode } from 'react';
import {
  MatchingCharitiesDocument,
  type FileDateOrder,
  type FileImportInput,
} from '../api.generated.js';
import type { Recipient } from '../donations/recipient.js';
import { CheckField, SelectField, TextField } from '../forms/fields.js';
import { RecordPicker, type Named } from '../forms/record-picker.js';

/** What a person has said of a file. */
export interface Choices {
  source: string;
  dateOrder: FileDateOrder | '';
  giftTypes: string;
  charity?: Named;
  addUnregistered: boolean;
  /** The fields that they have given to headings. An empty one leaves its column out. */
  columns: ReadonlyMap<string, string>;
}

export const NO_CHOICES: Choices = {
  source: '',
  dateOrder: '',
  giftTypes: '',
  addUnregistered: false,
  columns: new Map(),
};

const DATE_ORDERS = { '': 'As the file shows', DAY_FIRST: 'Day first', MONTH_FIRST: 'Month first' };

export function inputOf(choices: Choices, recipient?: Recipient): Omit<FileImportInput, 'file'> {
  return {
    ...(recipient ? { [recipient.idField]: recipient.id } : { charityId: choices.charity?.id }),
    source: choices.source.trim() || null,
    dateOrder: choices.dateOrder || null,
    giftTypes: choices.giftTypes.split(',').filter((type) => type.trim() !== ''),
    addUnregistered: choices.addUnregistered,
    columns: [...choices.columns].map(([heading, field]) => ({ heading, field: field || null })),
  };
}

interface Props {
  choices: Choices;
  onChange: (changes: Partial<Choices>) => void;
  recipient?: Recipient;
}

export function ImportChoices({ choices, onChange, recipient }: Props): ReactNode {
  const { charity } = choices;
  return (
    <>
      <TextField
        label="Source"
        hint="For a statement or a sheet of your own: who took the gifts, such as “bank”. Use the same name each time. A platform’s export needs none."
        value={choices.source}
        onChange={(source) => onChange({ source })}
      />
      {!recipient && (
        <div className="wide">
          <RecordPicker
            label="Gifts to"
            hint="For a file of gifts that does not name its charity. An event’s are imported from its own donations."
            document={MatchingCharitiesDocument}
            takenIds={charity ? [charity.id] : []}
            onPick={(picked) => onChange({ charity: picked })}
          />
          {charity && (
            <ul className="picked">
              <li>
                {charity.name}
                <button
                  type="button"
                  aria-label={`Remove ${charity.name}`}
                  onClick={() => onChange({ charity: undefined })}
                >
                  ×
                </button>
              </li>
            </ul>
          )}
        </div>
      )}
      <details className="wide">
        <summary>
          Order of dates, other types of gift{!recipient && ', unregistered groups'}
        </summary>
        <div className="columns">
          <SelectField
            label="Order of dates"
            hint="Where 01/02/2025 could be in January or February."
            options={DATE_ORDERS}
            value={choices.dateOrder}
            onChange={(dateOrder) => onChange({ dateOrder })}
          />
          <TextField
            label="Other types of gift"
            hint="Types and statuses that are gifts too, with commas between."
            value={choices.giftTypes}
            onChange={(giftTypes) => onChange({ giftTypes })}
          />
          {!recipient && (
            <CheckField
              label="Add unregistered groups"
              hint="Charities that have no number, and match none here."
              value={choices.addUnregistered}
              onChange={(addUnregistered) => onChange({ addUnregistered })}
            />
          )}
        </div>
      </details>
    </>
  );
}
