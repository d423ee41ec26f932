import type { ReactNode } from 'react';
import { Link, Navigate, Outlet, useLocation } from 'react-router';
import { signInPath } from '../paths.js';
import { Loading } from '../screen/states.js';
import { useEditor } from './session.js';

export function EditorsOnly(): ReactNode {
  const editor = useEditor();
  const location = useLocation();
  if (editor === undefined) return <Loading />;
  return editor ? <Outlet /> : <Navigate to={signInPath(location)} replace />;
}

export function EditorLink({ to, children }: { to: string; children: string }): ReactNode {
  return (
    useEditor() && (
      <Link className="button" to={to}>
        {children}
      </Link>
    )
  );
}
