import type { ReactNode } from 'react';
import { Link, Navigate, Outlet, useLocation } from 'react-router';
import { signInPath } from '../paths.js';
import { useIsSignedIn } from './session.js';

export function EditorsOnly(): ReactNode {
  const location = useLocation();
  return useIsSignedIn() ? <Outlet /> : <Navigate to={signInPath(location)} replace />;
}

export function EditorLink({ to, children }: { to: string; children: string }): ReactNode {
  return (
    useIsSignedIn() && (
      <Link className="button" to={to}>
        {children}
      </Link>
    )
  );
}
