import { RevisionChanges } from "../../features/history/RevisionChanges";
import { ReviewPage } from "../../features/reviews/ReviewPage";

export default function Review() {
  return <ReviewPage Changes={RevisionChanges} />;
}
