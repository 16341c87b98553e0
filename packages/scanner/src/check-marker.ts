import { refuseMisspelled } from '@x/core/internal';
import type { Route } from './adapter';

/** A route that was meant to be hidden or confirmed must not become an open tool through a typing mistake. */
export function checkMarker({ marker = {} }: Route): void {
  refuseMisspelled(marker, ['hidden', 'requiresApproval']);
}
