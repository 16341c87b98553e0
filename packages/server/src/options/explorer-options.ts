/** The page on which people see the tools, and try them. */
export interface ExplorerOptions {
  /** Serve the Tool Explorer. */
  explorer?: boolean;
  /** Its path. The default is `/explorer`. */
  explorerPrefix?: string;
  /** Let it run tools, and not only show them. */
  allowExecute?: boolean;
}
