export interface PathRequest {
  readonly title: string;
  readonly mode: 'open' | 'save' | 'folder';
  /** Where the dialog starts. */
  readonly folder: string;
  /** The name to suggest for saving. */
  readonly name?: string;
  /** Lower case, with the dot. None means any file. */
  readonly suffixes: readonly string[];
}

export interface MenuCommand {
  readonly id: string;
  readonly label: string;
  /** Such as `Mod+Shift+S`. */
  readonly shortcut?: string;
  readonly enabled: boolean;
  readonly checked?: boolean;
}

export interface MenuModel {
  readonly label: string;
  readonly items: readonly (MenuCommand | { readonly separator: true })[];
}

export interface WindowState {
  readonly menus: readonly MenuModel[];
  /** Closing the window would lose work, so the page must be asked first. */
  readonly unsaved: boolean;
  /** The open project, if it has a file. */
  readonly file?: string;
}

/** What Electron adds to the Services: the window, native menus and dialogs. */
export interface Desktop {
  pickPath(request: PathRequest): Promise<string | undefined>;
  /** The path of a file dropped on the window, if it is on disk. */
  pathOfDropped(file: File): Promise<string | undefined>;
  report(state: WindowState): Promise<void>;
  openWindow(): Promise<void>;
  /** Closes the window without asking. */
  closeWindow(): Promise<void>;
  /** Menus, and the window's close button, ask the page to run a command. */
  onCommand(listener: (id: string) => void): void;
}

/** The command that the page is sent when closing its window would lose work. */
export const CLOSE_COMMAND = 'file.closeWindow';
