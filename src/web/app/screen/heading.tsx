import type { ReactNode } from 'react';
import { site } from '../../common/site.js';

interface Props {
  title: string;
  kind?: string;
  picture?: ReactNode;
  action?: ReactNode;
  children?: ReactNode;
}

export function Heading({ title, kind, picture, action, children }: Props): ReactNode {
  return (
    <header className="heading">
      <title>{`${title} · ${site.name}`}</title>
      {picture}
      <div>
        {kind && <p className="kind">{kind}</p>}
        <h1>{title}</h1>
        {children && <p className="quiet">{children}</p>}
      </div>
      {action}
    </header>
  );
}
