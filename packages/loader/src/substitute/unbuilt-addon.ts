const UNBUILT_ADDON =
  /Cannot find module '[^']+\.node'|Could not locate the bindings file|No native build was found|Could not load the "\w+" module|NODE_MODULE_VERSION|invalid ELF header/;

/** Whether an error says that a package's native code is missing, or was built for another Node or system. */
export const isUnbuiltAddon = (message: string): boolean => UNBUILT_ADDON.test(message);
