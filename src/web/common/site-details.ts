/** A register whose data the site holds. */
export interface Credit {
  /** The regulator's name. */
  name: string;
  /** The words that its licence asks for. */
  credit: string;
  licenceUrl: string;
  /** When it was last brought up to date, if that is known. */
  currentAt: string | null;
}

/** What the server writes into each shell. */
export interface SiteDetails {
  name: string;
  logoPath?: string;
  hidesExplorer: boolean;
  /** The owner's pages. Only the one that was asked for has its HTML. */
  pages: { path: string; title: string; html?: string }[];
  credits: Credit[];
}
