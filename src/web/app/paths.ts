interface Identified {
  id: string;
}

export type RecordKind = 'charity' | 'event' | 'organiser' | 'trustee';

const part = encodeURIComponent;

export function directoryPath(filters: Record<string, string>): string {
  return `/?${new URLSearchParams(filters)}`;
}

/** The friendliest URL that it has. An org id outlives a rebuilt database, and an id does not. */
export function charityPath(
  charity: Identified & { acronym: string | null; orgId: string | null },
): string {
  if (charity.acronym) return `/charities/${part(charity.acronym)}`;
  if (charity.orgId) return `/charities/org/${part(charity.orgId)}`;
  return `/charities/id/${part(charity.id)}`;
}

export function trusteePath({ id }: Identified): string {
  return `/trustees/${part(id)}`;
}

export function eventPath({ furl }: { furl: string }): string {
  return `/events/${part(furl)}`;
}

export function organiserPath({ id }: Identified): string {
  return `/organisers/${part(id)}`;
}

/** Forms have their own prefixes, so that "new" and "edit" stay free as acronyms. */
export function formPath(kind: RecordKind, record?: Identified): string {
  return record ? `/edit/${kind}/${part(record.id)}` : `/new/${kind}`;
}

export function donationsPath(recipient: Identified): string {
  return `/edit/donations/${part(recipient.id)}`;
}

export function newDonationPath(recipient: Identified): string {
  return `/new/donation/${part(recipient.id)}`;
}

/** One recipient's gift files, or an admin's files of any kind. */
export function filesPath(recipient?: Identified): string {
  return recipient ? `/edit/files/${part(recipient.id)}` : '/files';
}

/** One record's changes, or everyone's. */
export function historyPath(record?: Identified): string {
  return record ? `/history/${part(record.id)}` : '/history';
}

export function signInPath({ pathname, search }: { pathname: string; search: string }): string {
  return `/sign-in?next=${part(pathname + search)}`;
}
