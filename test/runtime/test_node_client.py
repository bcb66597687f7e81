import pytest

from nao_gait import Parameters

pytestmark = pytest.mark.ros


def test_a_lost_answer_is_asked_for_again(namespace, monkeypatch):
    from std_srvs.srv import Trigger

    from nao_gait.runtime import node_client
    from nao_gait.runtime.process import NodeProcess
    from nao_gait.runtime.suite import namespace_arguments

    asked = []

    def answer(_, response):
        asked.append(response)
        return Trigger.Response(success=True, message=f"answer {len(asked)}")

    monkeypatch.setattr(node_client, "_ASK_AGAIN", 0.5)
    with NodeProcess([], Parameters(), namespace_arguments(namespace)) as process:
        client = node_client.NodeClient(process)
        service = client.node.create_service(Trigger, "wake", answer)
        send = service.send_response
        service.send_response = lambda response, header: len(asked) > 1 and send(response, header)
        assert client.wake() == (True, "answer 2")
