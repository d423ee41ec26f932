import type { ReactNode } from 'react';
import { counted, milliseconds } from '../common/format.js';
import {
  carrierOf,
  edgeOf,
  fieldOf,
  statementName,
  VIA_WORDS,
  workOf,
  type LoadPlan,
} from './load-plan.js';
import {
  elbow,
  layOut,
  type Placed,
  type PlacedStep,
  type PlacedTests,
  type Point,
} from './plan-layout.js';

const COLUMN = 180;
const ROW = 112;
const CARD = { width: 152, height: 48 };
const HALO = 8;
const LABEL_RISE = CARD.height / 2 + 20;
const MOST_LABEL_LETTERS = 14;
const MOST_AGGREGATE_LETTERS = 22;
/** Below this the text is too small to read, so a wider drawing scrolls. */
const SMALLEST_SCALE = 0.78;

interface Props {
  plan: LoadPlan;
  selected: number;
  onSelect: (index: number) => void;
}

/** The entities that a query touched. Those that one statement fetched share a tinted island. */
export function PlanDrawing({ plan, selected, onSelect }: Props): ReactNode {
  const { placed, tested, width, height } = layOut(plan, COLUMN, ROW, true);
  return (
    <div className="drawing" key={width} ref={scrollToMiddle}>
      <svg
        role="group"
        aria-label="Steps of the load plan"
        viewBox={`0 -2 ${width} ${height - (plan.steps.some(({ aggregates }) => aggregates) ? 12 : 18)}`}
        style={{ maxWidth: width, minWidth: width * SMALLEST_SCALE }}
      >
        {placed.map((place, index) => (
          <Island key={index} {...place} />
        ))}
        {tested.map((place, index) => (
          <path key={index} className="edge TESTED" d={edgePath(place)} />
        ))}
        {placed.map((place, index) => (
          <path key={index} className={`edge ${edgeOf(place.step)}`} d={edgePath(place)} />
        ))}
        {placed.map((place, index) => (
          <StepCard
            key={index}
            plan={plan}
            place={place}
            isSelected={index === selected}
            onSelect={() => onSelect(index)}
          />
        ))}
        {tested.map((place, index) => (
          <TestsCard key={index} place={place} onSelect={() => onSelect(place.owner)} />
        ))}
      </svg>
    </div>
  );
}

/** The same shape without words, to tell three plans apart at a glance. */
export function PlanSketch({ plan }: { plan: LoadPlan }): ReactNode {
  const { placed, width, height } = layOut(plan, 30, 24);
  return (
    <svg className="sketch" aria-hidden viewBox={`0 0 ${width} ${height}`} height={height}>
      {placed.map(({ step, from, runBy, x, y }, index) => (
        <path
          key={index}
          className={`island by-${runBy}`}
          d={from && step.via === 'POPULATE' ? `M${from.x} ${from.y}L${x} ${y}` : `M${x} ${y}h0`}
        />
      ))}
      {placed.map(({ step, from, x, y }, index) => (
        <path
          key={index}
          className={`edge ${step.via}`}
          d={from && `M${from.x} ${from.y}L${x} ${y}`}
        />
      ))}
      {placed.map(({ x, y }, index) => (
        <circle key={index} cx={x} cy={y} r={3.5} />
      ))}
    </svg>
  );
}

function scrollToMiddle(box: HTMLElement | null): void {
  box?.scrollTo({ left: (box.scrollWidth - box.clientWidth) / 2 });
}

function edgePath({ from, x, y }: Placed): string {
  const top = y - CARD.height / 2;
  if (!from) return `M${x} ${y - LABEL_RISE}V${top}`;
  const start = { x: from.x, y: from.y + CARD.height / 2 };
  return elbow(start, start.y + HALO + 10, { x, y: top });
}

function Island(place: PlacedStep): ReactNode {
  const { step, runBy, x, y } = place;
  return (
    <g className={`island by-${runBy}`}>
      {step.via === 'POPULATE' && <path d={edgePath(place)} />}
      <rect
        x={x - CARD.width / 2 - HALO}
        y={y - CARD.height / 2 - HALO}
        width={CARD.width + 2 * HALO}
        height={CARD.height + 2 * HALO}
        rx={16}
      />
    </g>
  );
}

interface Choice {
  isSelected?: boolean;
  onSelect: () => void;
}

function StepCard({
  plan,
  place,
  ...choice
}: Choice & { plan: LoadPlan; place: PlacedStep }): ReactNode {
  const { step } = place;
  const edge = edgeOf(step);
  const statement = statementName(plan, carrierOf(plan, step));
  const cost = step.ms === null ? statement && `in ${statement}` : milliseconds(step.ms);
  const label = edge === 'DEFERRED' ? step.deferred?.label : undefined;
  return (
    <Card
      className={`step ${edge}`}
      at={place}
      field={label ?? fieldOf(step)}
      via={VIA_WORDS[edge]}
      type={step.type}
      description={step.path}
      {...choice}
    >
      <text className="facts" y={14}>
        {step.sql !== null && <tspan>{statement} · </tspan>}
        {counted(step.rows, 'row')} · {cost ?? 'not run'}
      </text>
      {step.aggregates && <Aggregates names={step.aggregates} />}
    </Card>
  );
}

/** Records that a `where` tests. None is loaded, so it stands on no island. */
function TestsCard({ place, onSelect }: Choice & { place: PlacedTests }): ReactNode {
  const { relation, type, tests } = place;
  const indexed = tests.filter(({ hasIndex }) => hasIndex).length;
  return (
    <Card
      className="tests TESTED"
      at={place}
      field={relation ?? 'where'}
      via={relation ? 'crossed' : 'tested'}
      type={type}
      description={tests.map(({ path }) => path).join(', ')}
      onSelect={onSelect}
    >
      <text className="facts" y={14}>
        <tspan>
          {indexed}/{tests.length} indexed ·{' '}
        </tspan>
        {counted(workOf(tests), 'unit')}
      </text>
    </Card>
  );
}

interface CardProps extends Choice {
  className: string;
  at: Point;
  field: string;
  via: string;
  type: string;
  description: string;
  children: ReactNode;
}

function Card(props: CardProps): ReactNode {
  const { className, at, field, via, type, description, isSelected, onSelect, children } = props;
  const shortField = shortened(field, MOST_LABEL_LETTERS);
  const labelWidth = (shortField.length + via.length) * 6.1 + 24;
  return (
    <g
      className={className}
      transform={`translate(${at.x} ${at.y})`}
      role="button"
      tabIndex={0}
      aria-pressed={isSelected}
      aria-description={description}
      onClick={onSelect}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' && event.key !== ' ') return;
        event.preventDefault();
        onSelect();
      }}
    >
      <g className="edge-label" transform={`translate(0 ${-LABEL_RISE})`}>
        <rect x={-labelWidth / 2} y={-10} width={labelWidth} height={20} rx={10} />
        <text y={4}>
          {shortField} <tspan>{via}</tspan>
        </text>
      </g>{' '}
      <rect className="card" x={-CARD.width / 2} y={-CARD.height / 2} rx={10} {...CARD} />
      <text className="type" y={-3}>
        {type}
      </text>{' '}
      {children}
    </g>
  );
}

/** A label on the card's lower edge. The step's details name them all. */
function Aggregates({ names }: { names: string[] }): ReactNode {
  const rest = names.length > 1 ? ` +${names.length - 1}` : '';
  const text = `Σ ${shortened(names[0] ?? '', MOST_AGGREGATE_LETTERS - rest.length)}${rest}`;
  const width = text.length * 5.6 + 12;
  return (
    <g className="aggregates" transform={`translate(0 ${CARD.height / 2 + 3})`}>
      <rect x={-width / 2} y={-8} width={width} height={16} rx={8} />
      <text y={3.5}> {text}</text>
    </g>
  );
}

function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}
