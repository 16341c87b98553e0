import type { Inputs } from '@x/core';
import { Code } from '../ui/code';
import { Dialog } from '../ui/dialog';

interface ConfirmDialogProps {
  name: string;
  input: Inputs;
  onConfirm: () => void;
  onDismiss: () => void;
}

export function ConfirmDialog({ name, input, onConfirm, onDismiss }: ConfirmDialogProps) {
  return (
    <Dialog title={`Run ${name}?`} onDismiss={onDismiss}>
      <div class="stack">
        <p>This tool may delete or overwrite data, and the call is a real one.</p>
        <Code caption="Arguments" text={JSON.stringify(input)} />
        <footer>
          <button type="button" class="button" onClick={onDismiss} autoFocus>
            Cancel
          </button>
          <button type="button" class="button destructive" onClick={onConfirm}>
            Run it
          </button>
        </footer>
      </div>
    </Dialog>
  );
}
