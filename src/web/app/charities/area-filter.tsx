import { useFragment } from '@apollo/client/react';
import type { ReactNode } from 'react';
import { site } from '../../common/site.js';
import {
  AreaNameFragmentDoc,
  MatchingAreasDocument,
  type AreaNameFragment,
} from '../api.generated.js';
import { Picked, RecordPicker } from '../forms/record-picker.js';
import type { Filter } from '../lists/use-filter.js';
import { AREA_KINDS } from './classification.js';

const NO_AREAS =
  'Northern Ireland’s register names no areas. Find its charities by postcode, such as BT1.';
const hasNorthernIreland = site.credits.some(({ name }) => name.includes('Northern Ireland'));

export function AreaBox({ value, onChange }: Filter['control']): ReactNode {
  return (
    <RecordPicker
      label="Area"
      document={MatchingAreasDocument}
      describe={({ kind }) => AREA_KINDS[kind]}
      whenNone={hasNorthernIreland ? `No area matches. ${NO_AREAS}` : 'No area matches.'}
      takenIds={[value]}
      onPick={({ id }) => onChange(id)}
    />
  );
}

/** Says so where an area would leave a whole register out, or where the only register has none. */
export function AreaNote({
  area,
  register,
}: Record<'area' | 'register', string | undefined>): ReactNode {
  const applies = register
    ? register === 'CCNI'
    : hasNorthernIreland && (area !== undefined || site.credits.length === 1);
  return applies && <p className="area-note quiet">{NO_AREAS}</p>;
}

/** The screen's query reads the name. An area can be taken off even when that query fails. */
export function ChosenArea({ value: id, onChange }: Filter['control']): ReactNode {
  const { data } = useFragment<AreaNameFragment>({
    fragment: AreaNameFragmentDoc,
    from: { __typename: 'Area', id },
  });
  return (
    <div className="in-area">
      Working in
      <Picked records={[{ id, name: data.name ?? 'one area' }]} onRemove={() => onChange('')} />
    </div>
  );
}
