import type { ReactNode } from 'react';
import { createBrowserRouter, type RouteObject } from 'react-router';
import { CallbackScreen } from './access/callback-screen.js';
import { EditorsOnly, ItsEditorsOnly } from './access/editors-only.js';
import { SignInScreen } from './access/sign-in-screen.js';
import { CharityFormScreen } from './charities/charity-form.js';
import { CharityScreen } from './charities/charity-screen.js';
import { DirectoryScreen } from './charities/directory-screen.js';
import { DonationsScreen } from './donations/donations-screen.js';
import { NewDonationScreen } from './donations/new-donation-screen.js';
import { EventFormScreen } from './events/event-form.js';
import { EventScreen } from './events/event-screen.js';
import { EventsScreen } from './events/events-screen.js';
import { FilesScreen } from './files/files-screen.js';
import { ChangesScreen, HistoryScreen } from './history/history-screen.js';
import { MatchScreen } from './match/match-screen.js';
import { OrganiserFormScreen } from './organisers/organiser-form.js';
import { OrganiserScreen } from './organisers/organiser-screen.js';
import { OrganisersScreen } from './organisers/organisers-screen.js';
import { OwnerPage } from './screen/owner-page.js';
import { Shell } from './screen/shell.js';
import { Crashed, NotFound } from './screen/states.js';
import { TrusteeFormScreen } from './trustees/trustee-form.js';
import { TrusteeScreen } from './trustees/trustee-screen.js';
import { TrusteesScreen } from './trustees/trustees-screen.js';

function formRoutes(kind: string, element: ReactNode): RouteObject[] {
  return [`new/${kind}`, `edit/${kind}/:id`].map((path) => ({ path, element }));
}

// The server answers only the prefixes that src/server/http/pages.ts lists.
const screens: RouteObject[] = [
  { index: true, element: <DirectoryScreen /> },
  { path: 'charities/:acronym', element: <CharityScreen /> },
  { path: 'charities/org/:orgId', element: <CharityScreen /> },
  { path: 'charities/id/:id', element: <CharityScreen /> },
  { path: 'trustees', element: <TrusteesScreen /> },
  { path: 'trustees/:id', element: <TrusteeScreen /> },
  { path: 'events', element: <EventsScreen /> },
  { path: 'events/:furl', element: <EventScreen /> },
  { path: 'organisers', element: <OrganisersScreen /> },
  { path: 'organisers/:id', element: <OrganiserScreen /> },
  { path: 'match', element: <MatchScreen /> },
  { path: 'pages/:name', element: <OwnerPage /> },
  { path: 'sign-in', element: <SignInScreen /> },
  { path: 'sign-in/callback', element: <CallbackScreen /> },
  {
    element: <EditorsOnly />,
    children: [
      ...formRoutes('charity', <CharityFormScreen />),
      ...formRoutes('event', <EventFormScreen />),
      ...formRoutes('organiser', <OrganiserFormScreen />),
      {
        element: <ItsEditorsOnly to="manage these donations" />,
        children: [
          { path: 'edit/donations/:id', element: <DonationsScreen /> },
          { path: 'edit/files/:id', element: <FilesScreen /> },
          { path: 'new/donation/:id', element: <NewDonationScreen /> },
        ],
      },
      { path: 'edit/trustee/:id', element: <TrusteeFormScreen /> },
      { path: 'files', element: <FilesScreen /> },
      { path: 'history', element: <ChangesScreen /> },
      {
        element: <ItsEditorsOnly to="read this history" />,
        children: [{ path: 'history/:id', element: <HistoryScreen /> }],
      },
    ],
  },
  { path: '*', element: <NotFound what="page" /> },
];

export const router = createBrowserRouter([
  { element: <Shell />, children: [{ errorElement: <Crashed />, children: screens }] },
]);
