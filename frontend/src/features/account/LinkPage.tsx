import { Doorway } from "./Doorway";
import { useLinkToken } from "./linkToken";
import { SignOnButton } from "./SignOnButton";

export default function LinkPage() {
  return (
    <Doorway
      title="Link your account"
      lead="Whoever signs on next in this browser gets the account that this link was made for. It works once."
    >
      <SignOnButton token={useLinkToken()} />
    </Doorway>
  );
}
