import { Libraries } from "../../features/libraries/Libraries";
import { WaitingChanges } from "../../features/libraries/WaitingChanges";
import { ListedStanding } from "../../features/reviews/Standing";
import StartPage from "../../features/start/StartPage";

export default function Start() {
  return (
    <StartPage news={<WaitingChanges />} Standing={ListedStanding}>
      <Libraries />
    </StartPage>
  );
}
